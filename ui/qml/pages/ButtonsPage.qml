import QtQuick
import Talkaround

HandsetPage {
    id: page

    readonly property PttAccessory accessory: nav.app.accessory

    function stopLearning(): void {
        nav.pttKey.learning = false;
        accessory.learning = false;
    }

    title: qsTr("PTT key and accessory")
    // While either is being learnt it does not talk.
    onVisibleChanged: stopLearning()
    Component.onDestruction: stopLearning()

    Scroller {
        ActionButton {
            objectName: "learnKey"
            lit: page.nav.pttKey.learning
            symbol: Icons.keyboard
            text: lit ? qsTr("Press the key that you want") : qsTr("Key: %1").arg(page.nav.pttKey.keyName)
            detail: lit ? qsTr("Tap to cancel") : qsTr("Works while this window has the focus. Tap to change.")
            onClicked: page.nav.pttKey.learning = !lit
        }
        ActionButton {
            objectName: "learnAccessory"
            lit: page.accessory.learning
            symbol: Icons.radio
            text: lit ? qsTr("Press the accessory’s button") : page.settings.accessory || qsTr("Add a button or foot switch")
            detail: lit ? qsTr("Tap to cancel") : page.accessory.missing ? qsTr("Not connected. Tap to change.")
                  : qsTr("USB or Bluetooth. Works whichever window has the focus.")
            onClicked: page.accessory.learning = !lit
        }
        Band {
            text: page.accessory.forbidden ? qsTr("This account may not read input devices. Ask your administrator to add it to the group “input”.") : ""
        }
        ActionButton {
            visible: page.settings.accessory !== ""
            symbol: Icons.close
            text: qsTr("Forget the accessory")
            onClicked: page.accessory.forget()
        }
    }
}
