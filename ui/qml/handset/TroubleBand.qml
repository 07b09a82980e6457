import QtQuick
import Talkaround

// The user's own emergency or peril, or else the others' alerts, on every page.
Band {
    required property HandsetModel handset
    readonly property RadioModel radio: handset.radio
    readonly property string others: handset.alarms.names

    objectName: "trouble"
    text: radio.alert === RadioModel.Sent ? (handset.health.linked ? qsTr("Alert sent. Nobody has answered.") : qsTr("The alert waits for a link."))
        : radio.alert === RadioModel.Acknowledged ? (radio.acknowledgedBy === "" ? qsTr("Alert acknowledged") : qsTr("Acknowledged by %1").arg(radio.acknowledgedBy))
        : radio.peril ? qsTr("You talk in imminent peril")
        : others !== "" ? qsTr("Emergency: %1").arg(others) : ""
    color: radio.alert === RadioModel.Sent ? Theme.refused : radio.alert === RadioModel.Acknowledged ? Theme.talking
         : radio.peril ? Theme.peril : Theme.emergency
    symbol: radio.alert === RadioModel.Acknowledged ? Icons.delivered : radio.peril ? Icons.peril : Icons.warning
}
