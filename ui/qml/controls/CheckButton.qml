import QtQuick
import Talkaround

ActionButton {
    required property bool ticked

    symbol: ticked ? Icons.ticked : Icons.box
    Accessible.role: Accessible.CheckBox
    Accessible.checked: ticked
}
