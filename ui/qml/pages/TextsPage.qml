pragma ComponentBehavior: Bound

import QtQuick
import Talkaround

HandsetPage {
    id: page

    title: qsTr("To %1").arg(nav.addressee || handset.radio.group)

    Rows {
        model: page.handset.history.texts

        delegate: ActionButton {
            required property int index
            required property string modelData

            objectName: "text" + index
            width: ListView.view.width
            symbol: Icons.send
            text: modelData
            onClicked: {
                page.handset.history.sendText(modelData, page.nav.addressee);
                page.nav.start("messages");
            }
        }
    }
}
