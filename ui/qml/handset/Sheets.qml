pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Talkaround

// What takes over the screen: an order, under that another member's trouble, and under that a private call that rings.
Item {
    id: sheets

    required property HandsetModel handset
    required property bool locked

    readonly property bool ordered: handset.alarms.order.count > 0
    readonly property bool alarmed: !ordered && handset.alarms.front.count > 0
    readonly property bool shown: ordered || alarmed || handset.radio.call === RadioModel.Incoming

    Sheet {
        objectName: "ringing"
        visible: sheets.shown && !sheets.alarmed && !sheets.ordered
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

        AlarmSheet {
            visible: sheets.alarmed
            handset: sheets.handset
            locked: sheets.locked
        }
    }

    Repeater {
        model: sheets.handset.alarms.order

        Sheet {
            id: order

            required property bool evacuates
            required property string by
            required property string since

            objectName: "order"
            color: evacuates ? Theme.evacuation : Theme.receiving
            symbol: evacuates ? Icons.exit : Icons.group
            word: qsTr("From %1").arg(by)
            member: evacuates ? qsTr("EVACUATE") : qsTr("Roll call")
            lines: [evacuates ? qsTr("Get out now") : qsTr("Are you all right?"), since]

            TileButton {
                objectName: "respond"
                Layout.preferredHeight: Math.max(Theme.touchTarget, order.height / 4)
                lit: true
                wordSize: Theme.titleFont
                symbol: Icons.tick
                text: order.evacuates ? qsTr("Understood, getting out") : qsTr("I am all right")
                onClicked: sheets.handset.alarms.respond(order.evacuates)
            }
        }
    }
}
