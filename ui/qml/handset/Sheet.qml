pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

// What is put inside it are its buttons.
Plate {
    id: sheet

    required property string symbol
    property string word
    required property string member
    property var lines: []
    default property alias buttons: row.data

    anchors.fill: parent
    radius: Theme.largeRadius
    Accessible.role: Accessible.AlertMessage
    Accessible.name: word + " " + member

    ColumnLayout {
        anchors.fill: parent
        anchors.margins: Theme.margin
        spacing: Theme.gap

        Item {
            Layout.fillHeight: true
        }
        Icon {
            Layout.alignment: Qt.AlignHCenter
            size: sheet.height / 6
            path: sheet.symbol
            color: Theme.ink
        }
        Repeater {
            model: 2 + sheet.lines.length

            Word {
                required property int index

                visible: text !== ""
                horizontalAlignment: Text.AlignHCenter
                text: index === 0 ? sheet.word : index === 1 ? sheet.member : sheet.lines[index - 2]
                color: Theme.ink
                font.pixelSize: [Theme.headlineFont, 1.6 * Theme.headlineFont, Theme.titleFont][index] ?? Theme.bodyFont
                font.bold: index < 3
            }
        }
        Item {
            Layout.fillHeight: true
        }
        ButtonRow {
            id: row
        }
    }
}
