import QtQuick
import Talkaround

Plate {
    required property bool focused

    color: Theme.background
    border.width: focused ? 3 : 1
    border.color: focused ? Theme.focus : Theme.faintText
}
