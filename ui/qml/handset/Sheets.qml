pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

// What takes over the screen: another member's trouble, and under that a private call that rings.
Item {
    id: sheets

    required property HandsetModel handset
    readonly property bool alarmed: handset.alarms.front.count > 0
    readonly property bool shown: alarmed || handset.radio.call === RadioModel.Incoming

    Sheet {
        objectName: "ringing"
        visible: sheets.shown && !sheets.alarmed
        color: Theme.privateCall
        symbol: Icons.call
        word: qsTr("Private call")
        member: sheets.handset.radio.peer

        TileButton {
            objectName: "reject"
            symbol: Icons.hangUp
            text: qsTr("Reject")
            onClicked: sheets.handset.radio.hangUp()
        }
        TileButton {
            objectName: "answer"
            lit: true
            symbol: Icons.call
            text: qsTr("Answer")
            onClicked: sheets.handset.radio.answer()
        }
    }
    Repeater {
        model: sheets.handset.alarms.front

        Sheet {
            id: alarm

            required word
            required property string key
            required property bool grave
            required property string way
            required property string position
            required property string progress
            required property bool awaits
            required property int others

            objectName: "alarm"
            color: grave ? Theme.emergency : Theme.peril
            symbol: grave ? Icons.warning : Icons.peril
            member: key
            lines: [way, position, sheets.handset.radio.talker === key ? qsTr("Talking now") : progress,
                    others > 0 ? qsTr("%L1 more after this").arg(others) : ""]

            TileButton {
                objectName: "silence"
                visible: alarm.awaits
                enabled: sheets.handset.alarms.sounding
                symbol: Icons.silent
                text: qsTr("Silence")
                onClicked: sheets.handset.alarms.silenceWanted()
            }
            TileButton {
                objectName: "aside"
                symbol: Icons.close
                text: qsTr("Put aside")
                onClicked: sheets.handset.alarms.asideWanted(alarm.key, true)
            }
            TileButton {
                objectName: "acknowledge"
                Layout.preferredWidth: 1.4 * Theme.touchTarget
                visible: alarm.awaits
                lit: true
                symbol: Icons.tick
                text: qsTr("Acknowledge")
                onClicked: sheets.handset.alarms.acknowledge(alarm.key)
            }
        }
    }
}
