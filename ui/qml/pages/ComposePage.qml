import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    readonly property int excess: handset.history.excessOf(editor.text)
    property string draftKey

    title: qsTr("To %1").arg(nav.addressee || handset.radio.group)

    FieldFrame {
        Layout.fillWidth: true
        Layout.fillHeight: true
        focused: editor.activeFocus

        Flickable {
            id: view

            anchors.fill: parent
            anchors.margins: Theme.margin
            contentHeight: editor.height
            clip: true
            boundsBehavior: Flickable.StopAtBounds

            TextEdit {
                id: editor

                objectName: "editor"
                width: view.width
                height: Math.max(view.height, contentHeight)
                activeFocusOnTab: true
                textFormat: TextEdit.PlainText
                wrapMode: TextEdit.Wrap
                color: Theme.text
                selectionColor: Theme.accent
                selectedTextColor: Theme.accentInk
                font.pixelSize: Theme.bodyFont
                Accessible.role: Accessible.EditableText
                Accessible.name: qsTr("Message")
                Keys.onTabPressed: nextItemInFocusChain().forceActiveFocus(Qt.TabFocusReason)
                onTextChanged: page.nav.drafts[page.draftKey] = text
                onCursorRectangleChanged: view.contentY = Math.min(cursorRectangle.y, Math.max(view.contentY, cursorRectangle.y + cursorRectangle.height - view.height))
                Component.onCompleted: {
                    page.draftKey = page.nav.draftKey;
                    insert(0, page.nav.drafts[page.draftKey] ?? "");
                    forceActiveFocus();
                }
            }
        }
    }
    ActionButton {
        objectName: "send"
        enabled: editor.text.trim() !== "" && page.excess <= 0
        lit: true
        symbol: Icons.send
        text: page.excess > 0 ? qsTr("Too long by %L1").arg(page.excess) : qsTr("Send")
        onClicked: {
            page.handset.history.sendText(editor.text, page.nav.addressee);
            editor.clear();
            page.nav.start("messages");
        }
    }
}
