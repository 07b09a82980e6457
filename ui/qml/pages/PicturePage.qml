import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    readonly property var entry: handset.history.messages.chosen
    property real zoom: 1

    // The middle of the view stays on the same part of the picture.
    function zoomTo(wanted: real): void {
        const growth = Math.max(1, Math.min(8, wanted)) / zoom;
        zoom *= growth;
        view.contentX = (view.contentX + view.width / 2) * growth - view.width / 2;
        view.contentY = (view.contentY + view.height / 2) * growth - view.height / 2;
        view.returnToBounds();
    }

    title: entry.heading ?? ""

    Flickable {
        id: view

        Layout.fillWidth: true
        Layout.fillHeight: true
        contentWidth: width * page.zoom
        contentHeight: height * page.zoom
        clip: true
        boundsBehavior: Flickable.StopAtBounds

        Image {
            objectName: "picture"
            width: view.contentWidth
            height: view.contentHeight
            source: page.entry.picture ?? ""
            sourceSize.width: 2400
            sourceSize.height: 2400
            fillMode: Image.PreserveAspectFit
            cache: false
            Accessible.role: Accessible.Graphic
            Accessible.name: page.entry.body ?? ""
        }

        PinchHandler {
            property real before: 1

            target: null
            onActiveChanged: before = page.zoom
            onActiveScaleChanged: if (active) page.zoomTo(before * activeScale)
        }
    }

    ButtonRow {
        TileButton {
            objectName: "zoomOut"
            enabled: page.zoom > 1
            symbol: Icons.minus
            text: qsTr("Further")
            onClicked: page.zoomTo(page.zoom / 2)
        }

        TileButton {
            objectName: "zoomIn"
            enabled: page.zoom < 8
            symbol: Icons.plus
            text: qsTr("Closer")
            onClicked: page.zoomTo(page.zoom * 2)
        }
    }
}
