import QtQuick
import QtQuick.Layouts
import Talkaround

RowLayout {
    id: header

    required property RadioModel radio
    required property string owner

    spacing: Theme.gap

    Icon {
        path: Icons.group
        color: Theme.faintText
    }
    Caption {
        Layout.fillWidth: true
        text: header.radio.group
        font.pixelSize: Theme.titleFont
        font.bold: true
        Accessible.name: qsTr("Group %1").arg(text)
    }
    Caption {
        Layout.maximumWidth: 160
        text: header.owner
        color: Theme.faintText
    }
}
