import QtQuick
import QtQuick.Layouts
import Talkaround

// One member on the command board, or the heading above some.
Item {
    id: member

    required property string name
    required property bool heading
    required property bool emergency
    // "given", "awaited", or empty while no order stands.
    required property string answer
    required property bool away
    required property string status
    required property string heard
    required property int battery
    required property bool batteryLow

    signal chosen

    height: heading ? Theme.titleFont : Theme.touchTarget

    Caption {
        anchors.fill: parent
        visible: member.heading
        text: member.name
        color: Theme.faintText
        font.pixelSize: Theme.smallFont
        font.bold: true
    }

    TouchButton {
        id: card

        readonly property string standing: member.answer === "given" ? qsTr("Answered") : member.away ? qsTr("Out of reach")
            : member.answer === "awaited" ? qsTr("No answer") : ""

        objectName: member.heading ? "" : member.name
        anchors.fill: parent
        visible: !member.heading
        padding: Theme.gap + 2
        text: member.name
        tint: member.emergency ? Theme.emergency : member.answer === "given" ? Theme.talking
            : member.away ? Theme.outOfTime : member.answer === "awaited" ? Theme.caution : "transparent"
        Accessible.description: `${standing} ${member.status} ${member.heard}`
        onClicked: member.chosen()

        contentItem: ColumnLayout {
            spacing: 0

            RowLayout {
                spacing: 3

                Word {
                    text: member.name
                    color: card.ink
                }

                Icon {
                    visible: member.battery >= 0
                    size: Theme.bodyFont
                    path: member.batteryLow ? Icons.warning : Icons.battery
                    color: member.batteryLow && !card.tinted ? Theme.badText : card.faintInk
                }

                Caption {
                    visible: member.battery >= 0
                    text: qsTr("%L1%").arg(member.battery)
                    color: member.batteryLow && !card.tinted ? Theme.badText : card.faintInk
                    font.pixelSize: Theme.smallFont
                    font.bold: member.batteryLow
                }
            }

            Word {
                text: card.standing + (card.standing !== "" && member.status !== "" ? " · " : "") + member.status
                color: card.ink
                font.pixelSize: Theme.smallFont
            }

            Word {
                text: member.heard
                color: card.faintInk
                font.pixelSize: Theme.smallFont
                font.bold: false
            }
        }
    }
}
