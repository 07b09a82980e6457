import QtQuick
import Talkaround

Rectangle {
    required property bool focused

    radius: Theme.radius
    color: Theme.background
    border.width: focused ? 3 : 1
    border.color: focused ? Theme.focus : Theme.faintText
}
