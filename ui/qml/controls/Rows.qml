import QtQuick
import QtQuick.Layouts
import Talkaround

// A list that may be long.
ListView {
    id: rows

    property string whenEmpty

    Layout.fillWidth: true
    Layout.fillHeight: true
    clip: true
    spacing: Theme.gap
    currentIndex: -1
    boundsBehavior: Flickable.StopAtBounds
    Accessible.role: Accessible.List

    ScrollMark {
        view: rows
    }
    Paragraph {
        parent: rows
        width: rows.width
        padding: Theme.margin
        visible: rows.count === 0
        horizontalAlignment: Text.AlignHCenter
        text: rows.whenEmpty
        color: Theme.faintText
    }
}
