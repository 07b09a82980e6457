import QtQuick
import Talkaround

TileButton {
    required property HandsetModel handset

    objectName: "broadcast"
    tint: handset.radio.broadcasts ? Theme.queued : "transparent"
    symbol: Icons.talking
    text: qsTr("Broadcast")
    detail: handset.radio.broadcasts ? qsTr("Tap to cancel") : qsTr("Next press")
    onClicked: handset.command.broadcastWanted(!handset.radio.broadcasts)
}
