import QtQuick
import QtQuick.Layouts
import Talkaround

// An icon, a word or both, side by side.
TouchButton {
    id: button

    property string symbol
    property string word: text
    property bool opens: false
    property bool fromLeft: opens

    Layout.fillWidth: false
    implicitWidth: Math.max(Theme.smallTarget, implicitContentWidth + leftPadding + rightPadding)
    implicitHeight: Theme.smallTarget
    padding: Theme.margin - 2
    focusPolicy: Qt.StrongFocus

    contentItem: RowLayout {
        spacing: Theme.gap

        Icon {
            visible: path !== ""
            size: Theme.bodyFont + 1
            path: button.symbol
            color: button.ink
        }
        Caption {
            Layout.fillWidth: true
            visible: text !== ""
            horizontalAlignment: button.fromLeft ? Text.AlignLeft : Text.AlignHCenter
            text: button.word
            color: button.ink
            font.pixelSize: Theme.smallFont
        }
        Icon {
            visible: button.opens
            size: Theme.smallFont
            path: Icons.down
            color: button.ink
        }
    }
}
