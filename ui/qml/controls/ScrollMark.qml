import QtQuick
import Talkaround

// Shows that there is more, and where.
Rectangle {
    required property Flickable view

    parent: view
    x: view.width - width
    y: view.height * view.visibleArea.yPosition
    width: 4
    height: view.height * view.visibleArea.heightRatio
    radius: 2
    visible: view.contentHeight > view.height + 1
    color: Theme.faintText
}
