import QtQuick
import QtQuick.Layouts
import Talkaround

ButtonRow {
    id: bar

    required property string title

    signal back

    spacing: Theme.margin

    TileButton {
        objectName: "back"
        Layout.fillWidth: false
        Layout.preferredWidth: 1.25 * Theme.touchTarget
        symbol: Icons.back
        text: qsTr("Back")
        onClicked: bar.back()
    }
    Word {
        text: bar.title
        font.pixelSize: Theme.titleFont
        Accessible.role: Accessible.Heading
    }
}
