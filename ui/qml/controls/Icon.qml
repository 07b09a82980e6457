import QtQuick
import QtQuick.Layouts
import Talkaround

Image {
    required property string path
    property color color: Theme.text
    property real size: Theme.iconSize

    Layout.preferredWidth: size
    Layout.preferredHeight: size
    width: size
    height: size
    source: path === "" ? "" : "image://icon/" + color.toString().slice(1) + "/" + path
    sourceSize.width: Math.ceil(size * Theme.pixelScale)
    sourceSize.height: Math.ceil(size * Theme.pixelScale)
    Accessible.ignored: true
}
