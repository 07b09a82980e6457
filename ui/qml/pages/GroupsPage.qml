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
                symbol: [Icons.silent, Icons.receiving, Icons.star][group.scan]
                word: [qsTr("Not heard"), qsTr("Also heard"), qsTr("Heard first")][group.scan]
                detail: [qsTr("unless chosen"), qsTr("when quiet"), qsTr("over yours")][group.scan]
                text: qsTr("%1: %2").arg(group.key).arg(word)
                onClicked: page.handset.crew.stepScan(group.key)
            }
        }
    }
    Heading {
        text: qsTr("You talk to the ticked group. Tap on the right to set when you hear the others.")
    }
}
