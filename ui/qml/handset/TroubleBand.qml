import QtQuick
import Talkaround

// The gravest thing that stands, on every page: the user's own alert, others' alerts, an answer that command lacks.
Band {
    id: band

    required property HandsetModel handset
    // An alarm has the screen, and need not be named here too.
    required property bool alarmShown

    readonly property RadioModel radio: handset.radio
    readonly property string by: radio.acknowledgedBy
    // Its words, colour and icon.
    readonly property var trouble: {
        if (radio.alert === RadioModel.Sent)
            return [handset.health.linked ? qsTr("Alert sent. Nobody has answered.") : qsTr("The alert waits for a link."), Theme.refused, Icons.warning];
        if (radio.alert === RadioModel.Commanded)
            return [qsTr("Command has it: %1").arg(by), Theme.talking, Icons.delivered];
        if (radio.alert === RadioModel.Acknowledged && radio.awaitsCommand)
            return [by === "" ? qsTr("Seen. Command has not answered.") : qsTr("Seen by %1. Command has not answered.").arg(by), Theme.requesting, Icons.eye];
        if (radio.alert === RadioModel.Acknowledged)
            return [by === "" ? qsTr("Alert acknowledged") : qsTr("Acknowledged by %1").arg(by), Theme.talking, Icons.delivered];
        if (radio.peril)
            return [qsTr("Imminent peril: your talk cuts in on others"), Theme.peril, Icons.peril];
        if (handset.alarms.names !== "" && !alarmShown)
            return [qsTr("Emergency: %1").arg(handset.alarms.names), Theme.emergency, Icons.warning];
        if (handset.alarms.unconfirmed !== "")
            return [qsTr("%1 does not have your answer yet").arg(handset.alarms.unconfirmed), Theme.requesting, Icons.requesting];
        return [handset.command.rollCallDue ? qsTr("A roll call is due") : "", Theme.caution, Icons.outOfTime];
    }

    objectName: "trouble"
    text: trouble[0] + (radio.alert === RadioModel.Off ? "" : "\n" + radio.alertSince)
    color: trouble[1]
    symbol: trouble[2]

    TapHandler {
        onTapped: band.handset.alarms.recall()
    }
}
