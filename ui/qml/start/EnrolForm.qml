import QtQuick
import QtQuick.Layouts
import Talkaround

// The device makes its own key, so that no secret has to travel.
ColumnLayout {
    id: form

    required property AppModel app
    readonly property string fingerprint: app.settings.enrolment
    property bool picking: false
    property string sealed

    signal cancelled

    spacing: Theme.gap

    BackBar {
        title: qsTr("Enrol this device")
        onBack: form.picking ? form.picking = false : form.cancelled()
    }
    FileList {
        visible: form.picking
        app: form.app
        patterns: ["*.sealed"]
        onPicked: file => {
            form.sealed = form.app.pathOf(file);
            form.picking = false;
        }
    }
    Scroller {
        visible: form.fingerprint === ""

        Paragraph {
            text: qsTr("Choose a passphrase. You will need it each time this radio starts, and nobody can recover it.")
        }
        TextBox {
            id: chosen

            objectName: "chosen"
            label: qsTr("New passphrase, of 8 characters or more")
            secret: true
        }
        TextBox {
            id: again

            objectName: "again"
            label: qsTr("The same again")
            secret: true
        }
        ActionButton {
            objectName: "makeKey"
            enabled: chosen.text !== "" && chosen.text === again.text
            lit: true
            symbol: Icons.lock
            text: qsTr("Make this radio’s key")
            detail: again.text !== "" && !enabled ? qsTr("The two differ") : ""
            onClicked: {
                form.app.keyWanted(chosen.text);
                chosen.clear();
                again.clear();
            }
        }
    }
    Scroller {
        visible: form.fingerprint !== "" && !form.picking

        Paragraph {
            text: qsTr("Give your administrator the file %1, and read out this fingerprint:").arg(form.app.publicKey)
            font.pixelSize: Theme.smallFont
        }
        Word {
            text: form.fingerprint
            font.pixelSize: Theme.titleFont
        }
        ActionButton {
            symbol: Icons.file
            text: form.sealed.split("/").pop() || qsTr("Choose the file that came back")
            onClicked: form.picking = true
        }
        TextBox {
            id: fleet

            label: qsTr("The fleet’s fingerprint, as read out to you")
        }
        TextBox {
            id: passphrase

            label: qsTr("Your passphrase")
            secret: true
        }
        ActionButton {
            enabled: form.sealed !== "" && fleet.text !== "" && passphrase.text !== ""
            lit: true
            symbol: Icons.tick
            text: qsTr("Finish enrolling")
            onClicked: {
                form.app.profileWanted(form.sealed, fleet.text, passphrase.text);
                passphrase.clear();
            }
        }
        ActionButton {
            symbol: Icons.replay
            text: qsTr("Hold to start again with a new key")
            holdTime: Theme.holdTime
            onHeld: form.app.settings.enrolment = ""
        }
    }
}
