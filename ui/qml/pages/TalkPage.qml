pragma ComponentBehavior: Bound
import QtQuick
import Talkaround

HandsetPage {
    id: page

    readonly property bool quiet: handset.radio.floor === RadioModel.Idle

    Scroller {
        Repeater {
            model: page.handset.alarms.standing

            ActionButton {
                required property string key
                required property string way
                required property string progress

                objectName: "standing"
                tint: Theme.emergency
                symbol: Icons.warning
                text: key
                detail: (way + "\n" + progress).trim()
                onClicked: page.handset.alarms.asideWanted(key, false)
            }
        }
        Repeater {
            model: page.handset.health.notices

            ActionButton {
                required property string key
                required property string cause
                required property string leadsTo

                objectName: "notice"
                tint: Theme.caution
                symbol: Icons.warning
                text: key
                detail: leadsTo === "" ? qsTr("Tap to dismiss") : cause
                onClicked: leadsTo === "" ? page.handset.health.dismiss(key) : page.nav.go(leadsTo)
            }
        }
        ActionButton {
            objectName: "unplugged"
            visible: page.nav.app.accessory.missing
            tint: Theme.caution
            symbol: Icons.warning
            text: qsTr("The PTT accessory is not connected")
            onClicked: page.nav.go("buttons")
        }
        ButtonRow {
            TileButton {
                objectName: "replay"
                enabled: page.quiet && bursts.count > 0
                lit: page.handset.sound.replaying
                symbol: lit ? Icons.stop : Icons.replay
                text: lit ? qsTr("Stop") : qsTr("Replay")
                onClicked: page.handset.sound.toggleLast()
            }
            TileButton {
                objectName: "status"
                symbol: Icons.flag
                text: qsTr("Status")
                detail: page.handset.history.status
                onClicked: page.nav.go("status")
            }
            TileButton {
                objectName: "peril"
                visible: page.handset.radio.mayDeclarePeril
                enabled: page.handset.radio.alert === RadioModel.Off
                holdTime: Theme.holdTime
                tint: page.handset.radio.peril ? Theme.peril : "transparent"
                symbol: Icons.peril
                text: qsTr("Imminent peril")
                word: qsTr("Peril")
                detail: page.handset.radio.peril ? qsTr("Hold to cancel") : qsTr("Hold to start")
                onHeld: page.handset.radio.perilWanted(!page.handset.radio.peril)
            }
        }
        DemoControls {
            app: page.nav.app
        }
        Heading {
            text: bursts.count > 0 ? qsTr("Tap to hear again") : qsTr("What you hear will be kept here for replay")
        }
        Repeater {
            id: bursts

            model: page.handset.sound.bursts

            ActionButton {
                required property int key
                required property string talker
                required property string figures
                required property bool playing

                objectName: "burst" + key
                enabled: page.quiet
                lit: playing
                symbol: playing ? Icons.stop : Icons.play
                text: talker
                detail: figures
                onClicked: page.handset.sound.toggleReplay(key)
            }
        }
    }
}
