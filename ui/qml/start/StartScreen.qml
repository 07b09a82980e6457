pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

FocusScope {
    id: screen

    required property AppModel app
    // "menu", "unlock" or "enrol".
    property string step: app.given !== "" || app.settings.profile !== "" ? "unlock" : "menu"

    function go(next: string): void {
        app.clearProblem();
        step = next;
    }

    focus: true

    Connections {
        function onEnrolled(): void {
            screen.go("unlock");
        }

        target: screen.app
    }
    ColumnLayout {
        anchors.centerIn: parent
        width: Math.min(parent.width - 2 * Theme.margin, 520)
        height: Math.min(parent.height - 2 * Theme.margin, 760)
        spacing: Theme.gap

        Band {
            objectName: "problem"
            text: screen.app.problem
        }
        Band {
            objectName: "busy"
            text: screen.app.busy ? qsTr("One moment…") : ""
            symbol: Icons.requesting
            color: Theme.requesting
        }
        Loader {
            Layout.fillWidth: true
            Layout.fillHeight: true
            enabled: !screen.app.busy
            focus: true
            sourceComponent: screen.step === "unlock" ? unlock : screen.step === "enrol" ? enrol : menu
        }
    }
    Component {
        id: menu

        StartMenu {
            app: screen.app
            onChosen: step => screen.go(step)
        }
    }
    Component {
        id: unlock

        UnlockForm {
            app: screen.app
            onCancelled: screen.go("menu")
        }
    }
    Component {
        id: enrol

        EnrolForm {
            app: screen.app
            onCancelled: screen.go("menu")
        }
    }
}
