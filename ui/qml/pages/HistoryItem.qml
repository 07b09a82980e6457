import QtQuick
import QtQuick.Layouts
import Talkaround

TouchButton {
    id: item

    required property string key
    required property string symbol
    required property string heading
    required property string body
    required property string time
    required property string mark
    required property string markSymbol
    required property bool unread
    required property string picture
    readonly property color markInk: lit ? ink : markSymbol === "delivered" ? Theme.goodText : markSymbol === "requesting" ? Theme.faintText : Theme.badText

    width: ListView.view.width
    lit: unread
    text: heading + " " + time
    Accessible.description: body + " " + mark

    contentItem: RowLayout {
        spacing: Theme.margin

        Icon {
            visible: item.picture === ""
            path: Icons.named(item.symbol)
            color: item.symbol === "warning" && !item.lit ? Theme.badText : item.ink
        }
        Image {
            Layout.preferredWidth: 64
            Layout.preferredHeight: 64
            visible: item.picture !== ""
            source: item.picture
            sourceSize.width: 160
            sourceSize.height: 160
            fillMode: Image.PreserveAspectCrop
            cache: false
        }
        ColumnLayout {
            spacing: 1

            RowLayout {
                Caption {
                    Layout.fillWidth: true
                    text: item.heading
                    color: item.faintInk
                    font.pixelSize: Theme.smallFont
                    font.bold: true
                }
                Caption {
                    text: item.time
                    color: item.faintInk
                    font.pixelSize: Theme.smallFont
                }
            }
            Paragraph {
                text: item.body
                color: item.ink
                maximumLineCount: 3
                elide: Text.ElideRight
            }
            RowLayout {
                visible: item.mark !== ""

                Icon {
                    size: Theme.bodyFont
                    path: Icons.named(item.markSymbol)
                    color: item.markInk
                }
                Paragraph {
                    text: item.mark
                    color: item.markInk
                    font.pixelSize: Theme.smallFont
                }
            }
        }
    }
}
