pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Talkaround

// Others' alerts, and what is wrong with this radio.
ColumnLayout {
    id: notices

    required property Navigator nav

    readonly property bool unplugged: nav.app.accessory.missing || nav.app.emergencyAccessory.missing

    // An empty layout would keep its last height.
    visible: nav.handset.alarms.standing.count + nav.handset.health.notices.count > 0 || unplugged
    spacing: Theme.gap

    Repeater {
        model: notices.nav.handset.alarms.standing

        ActionButton {
            required property string key
            required property string way
            required property string progress
            required property string since
            required property bool lost
            required property int burst
            readonly property var lines: [since, way, progress, burst > 0 ? qsTr("Has words that you have not heard") : ""]

            objectName: "standing"
            tint: Theme.emergency
            symbol: Icons.warning
            text: lost ? qsTr("%1: contact lost").arg(key) : key
            detail: lines.filter(line => line !== "").join("\n")
            onClicked: notices.nav.handset.alarms.asideWanted(key, false)
        }
    }
    Repeater {
        model: notices.nav.handset.health.notices

        ActionButton {
            required property string key
            required property string cause
            required property string leadsTo

            objectName: "notice"
            tint: Theme.caution
            symbol: Icons.warning
            text: key
            detail: leadsTo === "" ? qsTr("Tap to dismiss") : cause
            onClicked: leadsTo === "" ? notices.nav.handset.health.dismiss(key) : notices.nav.go(leadsTo)
        }
    }
    ActionButton {
        objectName: "unplugged"
        visible: notices.unplugged
        tint: Theme.caution
        symbol: Icons.warning
        text: notices.nav.app.accessory.missing ? qsTr("The PTT accessory is not connected") : qsTr("The emergency button is not connected")
        onClicked: notices.nav.go("buttons")
    }
}
