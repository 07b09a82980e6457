import QtQuick
import QtQuick.Layouts
import Talkaround

ButtonRow {
    id: header

    required property Navigator nav
    readonly property RadioModel radio: nav.handset.radio
    readonly property bool inCall: radio.talksToPeer

    TouchButton {
        id: audience

        readonly property string detail: !header.inCall ? header.nav.handset.crew.reach
                                       : header.radio.call === RadioModel.Outgoing ? qsTr("Ringing · tap to end") : qsTr("Private · tap to end")

        objectName: "audience"
        text: header.inCall ? header.radio.peer : header.radio.group
        tint: header.inCall ? Theme.privateCall : "transparent"
        Accessible.name: header.inCall ? qsTr("End the call with %1").arg(text) : qsTr("Group %1").arg(text)
        Accessible.description: detail
        onClicked: header.inCall ? header.radio.hangUp() : header.nav.trail = ["talk", "groups"]

        contentItem: RowLayout {
            spacing: Theme.margin

            Icon {
                path: header.inCall ? Icons.call : Icons.group
                color: audience.ink
            }
            ColumnLayout {
                spacing: 0

                Word {
                    text: audience.text
                    color: audience.ink
                    font.pixelSize: Theme.titleFont
                    minimumPixelSize: Theme.smallFont
                }
                Word {
                    text: audience.detail
                    color: !header.inCall && header.nav.handset.crew.alone ? Theme.badText : audience.faintInk
                    font.pixelSize: Theme.smallFont
                    font.bold: false
                }
            }
        }
    }
    TileButton {
        readonly property bool off: header.radio.alert === RadioModel.Off
        readonly property bool answered: header.radio.alert === RadioModel.Acknowledged

        objectName: "emergency"
        Layout.fillWidth: false
        Layout.preferredWidth: header.width > 400 ? 160 : 116
        holdTime: Theme.holdTime
        tint: off ? Theme.emergency : answered ? Theme.talking : Theme.refused
        symbol: off ? Icons.warning : answered ? Icons.delivered : Icons.talking
        text: off ? qsTr("Emergency") : answered ? qsTr("Acknowledged") : header.nav.handset.health.linked ? qsTr("Alert sent") : qsTr("Alert waits")
        detail: off ? qsTr("Hold to start") : qsTr("Hold to cancel")
        onHeld: header.radio.toggleAlert()
    }
}
