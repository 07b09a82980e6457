import QtQuick
import Talkaround

HandsetPage {
    id: page

    title: qsTr("Call log")

    Rows {
        objectName: "list"
        model: page.handset.history.calls
        whenEmpty: qsTr("No calls yet")

        delegate: HistoryItem {}
    }
}
