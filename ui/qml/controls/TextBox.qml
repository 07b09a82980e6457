import QtQuick
import QtQuick.Layouts
import Talkaround

TextInput {
    id: box

    required property string label
    property bool secret: false

    Layout.fillWidth: true
    Layout.preferredHeight: Theme.touchTarget
    activeFocusOnTab: true
    clip: true
    padding: Theme.margin
    topPadding: 2 * Theme.margin + Theme.gap
    verticalAlignment: Text.AlignVCenter
    color: Theme.text
    selectionColor: Theme.accent
    selectedTextColor: Theme.accentInk
    font.pixelSize: Theme.bodyFont
    echoMode: secret ? TextInput.Password : TextInput.Normal
    inputMethodHints: Qt.ImhNoAutoUppercase | Qt.ImhNoPredictiveText | (secret ? Qt.ImhSensitiveData : 0)
    Accessible.role: Accessible.EditableText
    Accessible.name: label
    onVisibleChanged: if (secret) clear()

    FieldFrame {
        anchors.fill: parent
        z: -1
        focused: box.activeFocus

        Word {
            x: Theme.margin
            y: Theme.gap + 2
            width: parent.width - 2 * x
            text: box.label
            color: Theme.faintText
            font.pixelSize: Theme.smallFont
            font.bold: false
        }
    }
}
