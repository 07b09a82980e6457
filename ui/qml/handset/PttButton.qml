import QtQuick
import QtQuick.Layouts
import Talkaround

// Never put this in a Flickable, which would take the touch from it.
PttArea {
    id: button

    required property FloorLook look
    required property int level
    required property string keyName
    readonly property bool answered: radio.held && look.state !== "idle"
    readonly property bool special: radio.alert !== RadioModel.Off || radio.peril || radio.talksToPeer
    readonly property color ink: answered || special ? Theme.ink : Theme.accentInk
    readonly property real zoom: Math.min(1.6, Math.max(1, height / 170))

    Accessible.role: Accessible.Button
    Accessible.name: qsTr("Push to talk")
    Accessible.description: qsTr("Hold this button or the key %1 while you speak").arg(keyName)
    Accessible.pressed: radio.held

    Plate {
        anchors.fill: parent
        radius: Theme.largeRadius
        color: button.answered ? button.look.color : !button.special ? Theme.accent
             : button.radio.talksToPeer ? Theme.privateCall : button.radio.peril ? Theme.peril : Theme.emergency
    }
    ColumnLayout {
        anchors.centerIn: parent
        width: parent.width - 2 * Theme.margin
        spacing: Theme.gap * button.zoom

        Icon {
            Layout.alignment: Qt.AlignHCenter
            size: Math.round(button.height * 0.33)
            path: button.answered && !button.radio.onAir ? button.look.icon : Icons.microphone
            color: button.ink
        }
        Word {
            horizontalAlignment: Text.AlignHCenter
            text: button.radio.held ? button.look.advice : button.radio.talksToPeer ? qsTr("Talk to %1").arg(button.radio.peer) : qsTr("Hold to talk")
            color: button.ink
            font.pixelSize: Theme.headlineFont * button.zoom
        }
        LevelMeter {
            objectName: "level"
            Layout.alignment: Qt.AlignHCenter
            Layout.preferredWidth: 170 * button.zoom
            Layout.preferredHeight: 8 * button.zoom
            level: button.level
            ink: button.ink
        }
    }
}
