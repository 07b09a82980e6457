import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    title: qsTr("Map")

    Band {
        objectName: "mapProblem"
        text: map.problem
    }

    CrewMap {
        id: map

        objectName: "crewMap"
        Layout.fillWidth: true
        Layout.fillHeight: true
        crew: page.handset.crew
        file: page.settings.map
        paints: Theme.paints
        pixelScale: Theme.pixelScale
        Accessible.role: Accessible.Chart
        Accessible.name: page.title

        Caption {
            anchors.centerIn: parent
            visible: map.empty
            text: qsTr("No position is known")
        }

        DragHandler {
            property vector2d last

            target: null
            onActiveChanged: last = activeTranslation
            onActiveTranslationChanged: {
                if (active)
                    map.moveBy(Qt.point((activeTranslation.x - last.x) / Theme.pixelScale, (activeTranslation.y - last.y) / Theme.pixelScale));
                last = activeTranslation;
            }
        }
    }

    Heading {
        Layout.topMargin: 0
        text: page.handset.crew.unplaced > 0 ? qsTr("Members with no position: %L1").arg(page.handset.crew.unplaced) : ""
    }

    ButtonRow {
        TileButton {
            objectName: "zoomOut"
            symbol: Icons.minus
            text: qsTr("Further")
            onClicked: map.zoomBy(0.5)
        }

        TileButton {
            objectName: "zoomIn"
            symbol: Icons.plus
            text: qsTr("Closer")
            onClicked: map.zoomBy(2)
        }

        TileButton {
            objectName: "fit"
            symbol: Icons.fit
            text: qsTr("All")
            onClicked: map.fit()
        }

        TileButton {
            objectName: "mapFile"
            symbol: Icons.folder
            text: qsTr("Map file")
            onClicked: page.nav.go("mapFile")
        }
    }
}
