import QtQuick
import QtQuick.Shapes
import Talkaround

Item {
    id: icon

    required property string path
    property color color: Theme.text
    property real size: Theme.iconSize
    readonly property var pixels: Qt.size(Math.ceil(size * Theme.pixelScale), Math.ceil(size * Theme.pixelScale))

    implicitWidth: size
    implicitHeight: size
    Accessible.ignored: true

    Shape {
        anchors.fill: parent
        // Drawn directly, the software renderer lets it out of a list's clip. A hidden layer misses changes.
        layer.enabled: icon.visible
        layer.smooth: true
        layer.textureSize: icon.pixels

        ShapePath {
            scale: Qt.size(icon.size / 24, icon.size / 24)
            strokeColor: icon.color
            strokeWidth: icon.size / 12
            fillColor: "transparent"
            capStyle: ShapePath.RoundCap
            joinStyle: ShapePath.RoundJoin

            PathSvg {
                path: icon.path
            }
        }
    }
}
