import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    readonly property int excess: handset.history.excessOf(editor.text)
    property string draftKey

    title: qsTr("To %1").arg(nav.addressee || handset.radio.group)

    RowLayout {
        spacing: Theme.gap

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
        TileButton {
            readonly property bool offersTexts: editor.text === "" && page.handset.history.texts.length > 0

            objectName: offersTexts ? "texts" : "send"
            Layout.fillWidth: false
            Layout.alignment: Qt.AlignBottom
            Layout.preferredWidth: 1.25 * Theme.touchTarget
            enabled: offersTexts || (editor.text.trim() !== "" && page.excess <= 0)
            lit: !offersTexts
            symbol: offersTexts ? Icons.queued : Icons.send
            text: offersTexts ? qsTr("Ready texts") : page.excess > 0 ? qsTr("Too long") : qsTr("Send")
            detail: page.excess > 0 ? qsTr("by %L1").arg(page.excess) : ""
            onClicked: {
                if (offersTexts)
                    return page.nav.go("texts");
                page.handset.history.sendText(editor.text, page.nav.addressee);
                editor.clear();
                page.nav.start("messages");
            }
        }
    }
}
