pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    title: qsTr("Groups")

    Rows {
        model: page.handset.crew.groups

        delegate: ButtonRow {
            id: group

            required property int index
            required property string key
            required property bool selected
            required property int scan
            required property string reach

            width: ListView.view.width

            ActionButton {
                objectName: "group" + group.index
                lit: group.selected
                symbol: group.selected ? Icons.tick : Icons.group
                text: group.key
                detail: group.reach
                Accessible.role: Accessible.RadioButton
                Accessible.checked: lit
                onClicked: {
                    page.handset.crew.select(group.key);
                    page.nav.back();
                }
            }
            TileButton {
                objectName: "scan" + group.index
                Layout.fillWidth: false
                Layout.preferredWidth: 1.4 * Theme.touchTarget
                symbol: [Icons.silent, Icons.scan, Icons.star][group.scan]
                word: [qsTr("No scan"), qsTr("Scan"), qsTr("Priority")][group.scan]
                text: qsTr("%1: %2").arg(group.key).arg(word)
                onClicked: page.handset.crew.stepScan(group.key)
            }
        }
    }
    Heading {
        text: qsTr("A scanned group is heard when yours is quiet. A priority group is heard even over yours.")
    }
}
