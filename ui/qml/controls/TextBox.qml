import QtQuick
import QtQuick.Layouts
import Talkaround

TextInput {
    id: box

    required property string label
    property bool secret: false
    property bool revealed: false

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
    rightPadding: secret ? reveal.width + Theme.gap : padding
    echoMode: secret && !revealed ? TextInput.Password : TextInput.Normal
    inputMethodHints: Qt.ImhNoAutoUppercase | Qt.ImhNoPredictiveText | (secret ? Qt.ImhSensitiveData : 0)
    Accessible.role: Accessible.EditableText
    Accessible.name: label
    onVisibleChanged: {
        revealed = false;
        if (secret)
            clear();
    }
    // The keyboard takes room from the form, which must then scroll to this.
    onActiveFocusChanged: if (activeFocus) settle.restart()

    Timer {
        id: settle

        interval: 50
        onTriggered: reveal.scrollIntoView()
    }

    TileButton {
        id: reveal

        objectName: "reveal"
        anchors.right: parent.right
        width: Theme.touchTarget
        height: parent.height
        visible: box.secret
        lit: box.revealed
        focusPolicy: Qt.NoFocus
        symbol: Icons.eye
        text: lit ? qsTr("Hide") : qsTr("Show")
        onClicked: box.revealed = !lit
    }

    FieldFrame {
        anchors.fill: parent
        z: -1
        focused: box.activeFocus

        Word {
            x: Theme.margin
            y: Theme.gap + 2
            width: parent.width - x - box.rightPadding
            text: box.label
            color: Theme.faintText
            font.pixelSize: Theme.smallFont
            font.bold: false
        }
    }
}
