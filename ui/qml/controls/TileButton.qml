import QtQuick
import QtQuick.Layouts
import Talkaround

// An icon over a word. Those in one row share it equally.
TouchButton {
    id: tile

    required property string symbol
    property string word: text
    property string detail
    property int wordSize: Theme.smallFont

    Layout.minimumWidth: Theme.touchTarget
    Layout.preferredWidth: Theme.touchTarget
    padding: Theme.gap / 2
    topPadding: padding
    bottomPadding: padding
    Accessible.description: detail

    contentItem: ColumnLayout {
        spacing: 0

        Item {
            Layout.fillHeight: true
        }
        Icon {
            Layout.alignment: Qt.AlignHCenter
            Layout.bottomMargin: 2
            path: tile.symbol
            color: tile.ink
        }
        Word {
            horizontalAlignment: Text.AlignHCenter
            text: tile.word
            color: tile.ink
            font.pixelSize: tile.wordSize
        }
        Word {
            visible: text !== ""
            horizontalAlignment: Text.AlignHCenter
            text: tile.detail
            color: tile.faintInk
            font.pixelSize: Theme.smallFont - 2
            font.bold: false
        }
        Item {
            Layout.fillHeight: true
        }
    }
}
