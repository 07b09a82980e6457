pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    title: qsTr("Your status")

    Scroller {
        GridLayout {
            columns: 2
            rowSpacing: Theme.gap
            columnSpacing: Theme.gap

            Repeater {
                model: page.handset.history.statuses

                TileButton {
                    required property int index
                    required property string modelData

                    objectName: "status" + index
                    lit: modelData === page.handset.history.status
                    symbol: [Icons.idle, Icons.send, Icons.flag, Icons.back, Icons.refused, Icons.warning][index] ?? Icons.flag
                    text: modelData
                    onClicked: {
                        page.handset.history.sendStatus(index);
                        page.nav.back();
                    }
                }
            }
        }
    }
}
