import QtQuick
import Talkaround

// Says that this is not the real thing.
Plate {
    property alias text: word.text

    implicitWidth: text === "" ? 0 : word.implicitWidth + 2 * Theme.gap
    implicitHeight: word.implicitHeight + 4
    visible: text !== ""
    radius: Theme.gap
    color: Theme.queued

    Caption {
        id: word

        anchors.centerIn: parent
        color: Theme.ink
        font.pixelSize: Theme.smallFont - 2
        font.bold: true
    }
}
