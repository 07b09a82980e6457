import QtQuick
import QtQuick.Layouts
import Talkaround

// An icon, a name and perhaps a line more.
TouchButton {
    id: button

    property string symbol
    property string detail
    property color detailInk: faintInk

    Accessible.description: detail

    contentItem: RowLayout {
        spacing: Theme.margin

        Icon {
            visible: path !== ""
            path: button.symbol
            color: button.ink
        }
        ColumnLayout {
            spacing: 0

            Paragraph {
                text: button.text
                color: button.ink
                font.bold: true
            }
            Paragraph {
                text: button.detail
                color: button.detailInk
                font.pixelSize: Theme.smallFont
            }
        }
    }
}
