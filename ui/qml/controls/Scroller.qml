import QtQuick
import QtQuick.Layouts
import Talkaround

// A column that scrolls, by touch and by the arrow keys.
Flickable {
    id: scroller

    default property alias items: column.data

    function step(by: real): void {
        contentY = Math.max(0, Math.min(contentHeight - height, contentY + by));
    }

    Layout.fillWidth: true
    Layout.fillHeight: true
    contentHeight: column.height
    clip: true
    boundsBehavior: Flickable.StopAtBounds
    Keys.onUpPressed: step(-Theme.touchTarget)
    Keys.onDownPressed: step(Theme.touchTarget)

    ColumnLayout {
        id: column

        // Nested layouts would keep the heights that they get while there is no width yet.
        width: scroller.width || 348
        spacing: Theme.gap
    }
    ScrollMark {
        view: scroller
    }
}
