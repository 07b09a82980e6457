import QtQuick
import QtQuick.Layouts
import Talkaround

Scroller {
    id: menu

    required property AppModel app

    signal chosen(string step)

    Icon {
        Layout.alignment: Qt.AlignHCenter
        Layout.topMargin: 2 * Theme.margin
        size: Theme.touchTarget
        path: Icons.talking
        color: Theme.goodText
    }
    Word {
        horizontalAlignment: Text.AlignHCenter
        text: qsTr("Talkaround")
        font.pixelSize: 1.3 * Theme.headlineFont
    }
    Paragraph {
        Layout.bottomMargin: 2 * Theme.margin
        horizontalAlignment: Text.AlignHCenter
        text: qsTr("Push-to-talk that works with no network")
        color: Theme.faintText
    }
    ActionButton {
        objectName: "demo"
        lit: true
        symbol: Icons.play
        text: qsTr("Try the demo")
        detail: qsTr("Four simulated radios. Nothing is transmitted.")
        onClicked: menu.app.demoWanted()
    }
    ActionButton {
        objectName: "join"
        symbol: Icons.group
        text: qsTr("Join an exercise")
        detail: qsTr("With the code from your trainer")
        onClicked: menu.chosen("join")
    }
    ActionButton {
        objectName: "open"
        symbol: Icons.radio
        text: qsTr("Open a profile")
        detail: qsTr("Make this device one of your crew’s radios")
        onClicked: menu.chosen("unlock")
    }
    ActionButton {
        objectName: "enrol"
        symbol: Icons.lock
        text: qsTr("Enrol this device")
        detail: qsTr("Ask your administrator for a profile")
        onClicked: menu.chosen("enrol")
    }
    ThemeChoice {
        Layout.topMargin: 2 * Theme.margin
        settings: menu.app.settings
    }
}
