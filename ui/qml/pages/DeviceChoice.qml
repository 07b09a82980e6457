pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

ColumnLayout {
    id: choice

    required property string title
    required property var found
    // Empty for the system's.
    required property string current
    readonly property var names: Array.from(new Set(["", ...found, current]))

    signal chosen(string name)

    spacing: Theme.gap

    Heading {
        text: choice.title
    }
    Repeater {
        model: choice.names

        ActionButton {
            required property string modelData

            lit: modelData === choice.current
            symbol: lit ? Icons.idle : Icons.ring
            text: modelData || qsTr("As the system chooses")
            Accessible.role: Accessible.RadioButton
            Accessible.checked: lit
            onClicked: choice.chosen(modelData)
        }
    }
}
