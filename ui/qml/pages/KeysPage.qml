import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    title: qsTr("Keys and security")

    Scroller {
        Fact {
            name: qsTr("This radio")
            value: page.handset.health.keys
        }
        Repeater {
            model: page.handset.health.zeroised ? null : page.handset.crew.groups

            Fact {
                required property string key
                required property string keyState

                name: key
                value: keyState
            }
        }
        ActionButton {
            objectName: "rotate"
            Layout.topMargin: Theme.gap
            visible: page.handset.crew.admin && !page.handset.health.zeroised
            holdTime: Theme.holdTime
            symbol: Icons.sync
            text: qsTr("Hold for new group keys")
            detail: qsTr("They are sent over the air. To revoke a lost radio, find it under Crew.")
            onHeld: page.handset.crew.rotate()
        }
        ActionButton {
            objectName: "zeroise"
            Layout.topMargin: Theme.gap
            holdTime: Theme.longHoldTime
            tint: Theme.refused
            symbol: Icons.erase
            text: qsTr("Hold to zeroise")
            detail: qsTr("Destroys this radio’s keys and history. It cannot be undone.")
            onHeld: page.handset.crew.zeroise()
        }
    }
}
