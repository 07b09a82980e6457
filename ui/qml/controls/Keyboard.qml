pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Talkaround

// The on-screen keyboard, for whichever text field has the focus. Its parent gives it a place that covers nothing.
ColumnLayout {
    id: keyboard

    required property AppModel app

    readonly property Item field: Window.activeFocusItem as TextInput ?? Window.activeFocusItem as TextEdit
    // Letters, signs and accented letters. A translation can give its own.
    readonly property var layers: [[qsTr("1234567890"), qsTr("qwertyuiop"), qsTr("asdfghjkl-"), qsTr("zxcvbnm,")],
        ["!@#$%^&*()", "+=/:;'\"?_~", "<>[]{}\\|`°", "€£§¿¡«»½"],
        [qsTr("áàâäãåæçčď"), qsTr("éèêëěíìîïł"), qsTr("ñóòôöõøœřš"), qsTr("ßúùûüýžğ")]]
    property int layerPlace: 0
    property bool shifted: false

    component Key: Plate {
        id: key

        property string text
        property string symbol
        property bool lit: false

        signal tapped

        Layout.fillWidth: true
        Layout.fillHeight: true
        Layout.preferredWidth: 1
        objectName: "key " + text
        radius: Theme.gap
        color: lit ? Theme.accent : tap.pressed ? Theme.controlDown : Theme.control
        border.width: Theme.outline
        border.color: Theme.text
        Accessible.role: Accessible.Button
        Accessible.name: text

        Caption {
            anchors.centerIn: parent
            visible: key.symbol === ""
            text: key.text
            color: key.lit ? Theme.accentInk : Theme.text
            font.pixelSize: key.text.length > 1 ? Theme.smallFont : Theme.titleFont
        }

        Icon {
            anchors.centerIn: parent
            size: Theme.titleFont
            path: key.symbol
            color: key.lit ? Theme.accentInk : Theme.text
        }

        TapHandler {
            id: tap

            gesturePolicy: TapHandler.ReleaseWithinBounds
            onTapped: key.tapped()
        }
    }

    function type(key: int, text: string): void {
        app.type(field, key, text);
        shifted = false;
    }

    objectName: "keyboard"
    visible: app.settings.keyboard && field !== null && field.visible
    spacing: 3
    onVisibleChanged: layerPlace = 0

    Repeater {
        model: 4

        RowLayout {
            id: row

            required property int index

            spacing: 3

            Key {
                visible: row.index === 3
                text: qsTr("Shift")
                symbol: Icons.up
                lit: keyboard.shifted
                onTapped: keyboard.shifted = !keyboard.shifted
            }

            Repeater {
                model: Array.from(keyboard.layers[keyboard.layerPlace][row.index])

                Key {
                    required property string modelData

                    text: keyboard.shifted ? modelData.toUpperCase() : modelData
                    onTapped: keyboard.type(0, text)
                }
            }

            Key {
                visible: row.index === 3
                text: qsTr("Delete")
                symbol: Icons.back
                onTapped: keyboard.type(Qt.Key_Backspace, "")
            }
        }
    }

    RowLayout {
        spacing: 3

        Key {
            Layout.preferredWidth: 2
            text: [qsTr("?!#"), qsTr("äé"), qsTr("abc")][keyboard.layerPlace]
            onTapped: keyboard.layerPlace = (keyboard.layerPlace + 1) % keyboard.layers.length
        }

        Key {
            Layout.preferredWidth: 4
            text: qsTr("Space")
            onTapped: keyboard.type(0, " ")
        }

        Key {
            text: "."
            onTapped: keyboard.type(0, text)
        }

        Key {
            text: qsTr("Hide")
            symbol: Icons.down
            onTapped: keyboard.field.focus = false
        }

        Key {
            Layout.preferredWidth: 2
            text: qsTr("Enter")
            onTapped: keyboard.type(Qt.Key_Return, "")
        }
    }
}
