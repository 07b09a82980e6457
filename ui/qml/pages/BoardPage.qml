pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    readonly property CommandModel command: handset.command
    // By the window, since Qt's layouts go wrong if a button comes or goes while they are at work.
    readonly property bool roomy: Window.width > 560

    ButtonRow {
        TileButton {
            objectName: "evacuate"
            holdTime: Theme.holdTime
            outline: Theme.evacuation
            symbol: Icons.exit
            text: qsTr("Evacuate")
            detail: qsTr("Hold")
            onHeld: page.command.evacuate()
        }

        TileButton {
            objectName: "rollCall"
            holdTime: Theme.holdTime
            tint: page.command.rollCallDue ? Theme.caution : "transparent"
            symbol: Icons.group
            text: qsTr("Roll call")
            detail: page.command.nextRollCall !== "" ? qsTr("Due in %1").arg(page.command.nextRollCall) : qsTr("Hold")
            onHeld: page.command.callRoll()
        }

        TileButton {
            readonly property bool running: page.command.clock !== ""

            objectName: "clock"
            holdTime: Theme.holdTime
            lit: running
            symbol: Icons.outOfTime
            text: running ? page.command.clock : qsTr("Incident")
            detail: running ? qsTr("Hold to stop") : qsTr("Hold to start")
            onHeld: page.command.incidentWanted(!running)
        }

        BroadcastButton {
            visible: page.roomy && page.command.mayBroadcast
            handset: page.handset
        }

        TileButton {
            objectName: "map"
            symbol: Icons.map
            text: qsTr("Map")
            onClicked: page.nav.go("map")
        }
    }

    Scroller {
        Notices {
            nav: page.nav
        }

        Repeater {
            model: page.command.orders

            ActionButton {
                required property int kind
                required property string title
                required property string tally
                required property string missing
                required property bool complete

                objectName: "given" + kind
                holdTime: Theme.holdTime
                tint: complete ? Theme.talking : Theme.caution
                symbol: kind === 0 ? Icons.exit : Icons.group
                text: title + (page.roomy ? " · " : "\n") + tally
                detail: (missing + "\n" + qsTr("Hold to end it")).trim()
                onHeld: page.command.endOrder(kind)
            }
        }

        Flow {
            id: grid

            readonly property int columns: Math.max(2, Math.floor(page.width / 200))

            Layout.fillWidth: true
            spacing: Theme.gap

            Repeater {
                model: page.command.members

                BoardMember {
                    width: heading ? grid.width : Math.floor((grid.width + grid.spacing) / grid.columns) - grid.spacing
                    onChosen: {
                        page.handset.crew.members.choose(name);
                        page.nav.go("member");
                    }
                }
            }
        }

        CrewMap {
            Layout.fillWidth: true
            Layout.preferredHeight: 0.5 * page.height
            visible: page.roomy && !empty
            crew: page.handset.crew
            file: page.settings.map
            paints: Theme.paints
            pixelScale: Theme.pixelScale
            Accessible.role: Accessible.Chart
            Accessible.name: qsTr("Map")
        }

        BroadcastButton {
            visible: !page.roomy && page.command.mayBroadcast
            handset: page.handset
        }
    }
}
