pragma ComponentBehavior: Bound
import QtQuick
import Talkaround

HandsetPage {
    id: page

    // What is new stands out for as long as the user is here.
    Component.onDestruction: handset.history.markRead()

    ButtonRow {
        TileButton {
            objectName: "compose"
            symbol: Icons.message
            text: qsTr("Text")
            onClicked: page.nav.go("compose")
        }
        TileButton {
            objectName: "attach"
            symbol: Icons.picture
            text: qsTr("Picture")
            onClicked: page.nav.go("attach")
        }
        TileButton {
            objectName: "calls"
            symbol: Icons.outOfTime
            text: qsTr("Call log")
            onClicked: page.nav.go("calls")
        }
    }
    Rows {
        objectName: "list"
        model: page.handset.history.messages
        whenEmpty: qsTr("No messages yet")

        delegate: HistoryItem {
            objectName: "entry"
            onClicked: {
                page.handset.history.messages.choose(key);
                page.nav.go("entry");
            }
        }
    }
}
