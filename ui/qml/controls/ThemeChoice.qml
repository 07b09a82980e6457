pragma ComponentBehavior: Bound
import QtQuick
import Talkaround

ButtonRow {
    id: row

    required property Settings settings

    Repeater {
        model: [["day", qsTr("Day")], ["night", qsTr("Night")], ["contrast", qsTr("Contrast")]]

        TileButton {
            required property var modelData

            objectName: modelData[0]
            symbol: Icons.named(modelData[0])
            text: modelData[1]
            lit: row.settings.theme === modelData[0]
            Accessible.role: Accessible.RadioButton
            Accessible.checked: lit
            onClicked: row.settings.theme = modelData[0]
        }
    }
}
