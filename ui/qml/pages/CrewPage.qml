pragma ComponentBehavior: Bound
import QtQuick
import Talkaround

HandsetPage {
    id: page

    ActionButton {
        objectName: "map"
        visible: !page.handset.health.zeroised
        symbol: Icons.map
        text: qsTr("Map")
        onClicked: page.nav.go("map")
    }

    Rows {
        objectName: "list"
        model: page.handset.crew.members
        whenEmpty: page.handset.health.zeroised ? qsTr("This radio has been zeroised") : qsTr("This fleet has no other members")

        delegate: ActionButton {
            id: member

            required property string key
            required property string summary
            required property bool present
            required property bool troubled
            required property int bars

            objectName: key
            width: ListView.view.width
            symbol: troubled ? Icons.warning : present ? Icons.person : Icons.refused
            text: key
            detail: summary
            detailInk: troubled ? Theme.badText : faintInk
            onClicked: {
                page.handset.crew.members.choose(key);
                page.nav.go("member");
            }

            LevelMeter {
                anchors.right: parent.right
                anchors.rightMargin: Theme.margin
                y: Theme.margin
                width: 36
                height: 18
                visible: member.bars > 0
                steps: 4
                level: member.bars
                ink: Theme.goodText
                Accessible.name: qsTr("Signal %L1 of 4").arg(member.bars)
            }
        }
    }
}
