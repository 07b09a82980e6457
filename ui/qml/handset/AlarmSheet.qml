import QtQuick
import QtQuick.Layouts
import Talkaround

// Another member's trouble.
Sheet {
    id: alarm

    required property HandsetModel handset
    required property bool locked
    required word
    required property string key
    required property bool grave
    required property string group
    required property string since
    required property string way
    required property string position
    required property string progress
    required property bool lost
    required property bool missed
    required property int burst
    required property bool awaits
    required property bool takes
    required property bool closes
    required property bool answers
    required property int others

    readonly property AlarmModel alarms: handset.alarms
    readonly property string news: lost ? qsTr("Contact lost") : handset.radio.talker === key ? qsTr("Talking now")
        : missed ? qsTr("You have missed their words") : ""

    objectName: "alarm"
    color: grave ? Theme.emergency : Theme.peril
    symbol: lost ? Icons.unheard : grave ? Icons.warning : Icons.peril
    member: key
    lines: [news, since, way, position, progress, others > 0 ? qsTr("%L1 more after this").arg(others) : ""]
    purpose: `${awaits} ${takes} ${closes} ${answers} ${listen.visible} ${burst > 0}`

    TileButton {
        objectName: "silence"
        visible: alarm.awaits
        enabled: alarm.alarms.sounding
        symbol: Icons.silent
        text: qsTr("Silence")
        onClicked: alarm.alarms.silenceWanted()
    }

    TileButton {
        objectName: "aside"
        symbol: Icons.close
        text: qsTr("Put aside")
        onClicked: alarm.alarms.asideWanted(alarm.key, true)
    }

    // Speech that was missed can be replayed once it has ended. Until then, its group can be selected.
    TileButton {
        id: listen

        objectName: "listen"
        visible: alarm.burst > 0 || (alarm.missed && alarm.group !== alarm.handset.radio.group && !alarm.locked)
        enabled: alarm.burst === 0 || alarm.handset.radio.floor === RadioModel.Idle
        symbol: alarm.burst > 0 ? Icons.replay : Icons.receiving
        text: alarm.burst > 0 ? qsTr("Replay") : qsTr("Join group")
        onClicked: alarm.burst > 0 ? alarm.handset.sound.toggleReplay(alarm.burst) : alarm.handset.crew.select(alarm.group)
    }

    TileButton {
        objectName: "closeAlert"
        visible: alarm.closes && !alarm.locked
        holdTime: Theme.holdTime
        symbol: Icons.idle
        text: qsTr("Close alert")
        detail: qsTr("Hold")
        onHeld: alarm.alarms.close(alarm.key)
    }

    TileButton {
        objectName: "acknowledge"
        Layout.preferredWidth: 1.4 * Theme.touchTarget
        visible: alarm.awaits || alarm.takes || alarm.answers
        lit: true
        symbol: alarm.answers ? Icons.microphone : Icons.tick
        text: alarm.awaits ? qsTr("Acknowledge") : alarm.answers ? qsTr("Talk to them") : alarm.closes ? qsTr("Take over") : qsTr("Take it")
        onClicked: alarm.alarms.acknowledge(alarm.key)
    }
}
