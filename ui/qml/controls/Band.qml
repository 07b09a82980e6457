import QtQuick
import QtQuick.Layouts
import Talkaround

// Something to be read, in one of the state colours.
Plate {
    id: band

    required property string text
    property string symbol: Icons.warning

    Layout.fillWidth: true
    implicitHeight: row.height + 2 * Theme.gap
    visible: text !== ""
    color: Theme.caution
    Accessible.role: Accessible.AlertMessage
    Accessible.name: text

    RowLayout {
        id: row

        x: Theme.margin
        y: Theme.gap
        width: band.width - 2 * x
        spacing: Theme.margin

        Icon {
            size: Theme.titleFont
            path: band.symbol
            color: Theme.ink
        }
        Paragraph {
            text: band.text
            color: Theme.ink
            font.pixelSize: Theme.smallFont
            font.bold: true
        }
    }
}
