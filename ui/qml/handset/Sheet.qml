pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Talkaround

// What is put inside it are its buttons. They wait a moment whenever they change, so that a tap meant for what was there
// before does nothing.
Plate {
    id: sheet

    required property string symbol
    property string word
    required property string member
    property var lines: []
    // Anything that changes when its buttons do.
    property string purpose
    default property alias buttons: row.data

    readonly property var shownLines: lines.filter(line => line !== "")
    // On a phone the words shrink to fit above the buttons.
    readonly property real zoom: Math.min(1, (height - Theme.touchTarget - 3 * Theme.margin) / (96 + 25 * shownLines.length))

    anchors.fill: parent
    radius: Theme.largeRadius
    Accessible.role: Accessible.AlertMessage
    Accessible.name: word + " " + member
    onPurposeChanged: guard.restart()
    onVisibleChanged: guard.restart()
    onMemberChanged: guard.restart()
    Component.onCompleted: guard.restart()

    Delay {
        id: guard

        duration: Theme.guardTime
    }

    ColumnLayout {
        anchors.fill: parent
        anchors.margins: Theme.gap + 2
        spacing: sheet.zoom < 1 ? 0 : 2

        Item {
            Layout.fillHeight: true
        }

        Icon {
            Layout.alignment: Qt.AlignHCenter
            visible: sheet.height > 400
            size: sheet.height / 6
            path: sheet.symbol
            color: Theme.ink
        }

        Repeater {
            model: 2 + sheet.shownLines.length

            Word {
                required property int index

                horizontalAlignment: Text.AlignHCenter
                text: index === 0 ? sheet.word : index === 1 ? sheet.member : sheet.shownLines[index - 2] ?? ""
                color: Theme.ink
                font.pixelSize: sheet.zoom * ([Theme.headlineFont, 1.6 * Theme.headlineFont, Theme.titleFont][index] ?? Theme.bodyFont)
                font.bold: index < 3
            }
        }

        Item {
            Layout.fillHeight: true
        }

        ButtonRow {
            id: row

            enabled: !guard.running
        }
    }
}
