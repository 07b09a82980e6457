import QtQuick
import QtQuick.Layouts
import Talkaround

// The key and the accessory that hold one of the radio's buttons.
ColumnLayout {
    id: choice

    required property string title
    required property PttKey key
    required property PttAccessory accessory

    function stopLearning(): void {
        key.learning = false;
        accessory.learning = false;
    }

    spacing: Theme.gap
    // While either is being learnt it does not work.
    onVisibleChanged: stopLearning()
    Component.onDestruction: stopLearning()

    Heading {
        text: choice.title
    }

    ActionButton {
        objectName: "learnKey" + choice.objectName
        lit: choice.key.learning
        symbol: Icons.keyboard
        text: lit ? qsTr("Press the key that you want") : choice.key.key === 0 ? qsTr("Choose a key") : qsTr("Key: %1").arg(choice.key.keyName)
        detail: lit ? qsTr("Tap to cancel") : qsTr("Works while this window has the focus. Tap to change.")
        onClicked: choice.key.learning = !lit
    }

    ActionButton {
        objectName: "learnAccessory" + choice.objectName
        lit: choice.accessory.learning
        symbol: Icons.radio
        text: lit ? qsTr("Press the accessory’s button") : choice.accessory.name || qsTr("Add a button or foot switch")
        detail: lit ? qsTr("Tap to cancel") : choice.accessory.missing ? qsTr("Not connected. Tap to change.")
            : qsTr("USB or Bluetooth. Works whichever window has the focus.")
        onClicked: choice.accessory.learning = !lit
    }

    Band {
        text: choice.accessory.forbidden ? qsTr("This account may not read input devices. Ask your administrator to add it to the group “input”.") : ""
    }

    ActionButton {
        visible: choice.accessory.name !== ""
        symbol: Icons.close
        text: qsTr("Forget the accessory")
        onClicked: choice.accessory.forget()
    }
}
