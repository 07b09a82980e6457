import QtQuick
import Talkaround

HandsetPage {
    id: page

    title: qsTr("Buttons and keyboard")

    Scroller {
        ButtonChoice {
            title: qsTr("To talk")
            key: page.nav.pttKey
            accessory: page.nav.app.accessory
        }

        ButtonChoice {
            objectName: "Emergency"
            title: qsTr("To raise an emergency alert, held for a second")
            key: page.nav.emergencyKey
            accessory: page.nav.app.emergencyAccessory
        }

        ActionButton {
            visible: page.settings.emergencyKey !== 0
            symbol: Icons.close
            text: qsTr("Forget the emergency key")
            onClicked: page.settings.emergencyKey = 0
        }

        CheckButton {
            objectName: "ownKeyboard"
            ticked: page.settings.keyboard
            text: qsTr("On-screen keyboard")
            detail: qsTr("Without it the system’s is used from the next start, and may cover the talk button")
            onClicked: page.settings.keyboard = !ticked
        }
    }
}
