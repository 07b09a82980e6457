pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Templates as T
import Talkaround

// A button that offers choices, each a pair of a value and a label.
SmallButton {
    id: picker

    required property var choices
    property real menuWidth: Math.max(width, 260)

    signal picked(string value)

    opens: true
    Accessible.role: Accessible.ComboBox
    onClicked: menu.open()

    T.Popup {
        id: menu

        y: picker.height + 2
        width: picker.menuWidth
        height: Math.min(list.count * Theme.smallTarget, 12.5 * Theme.smallTarget) + 2 * padding
        padding: Theme.gap
        margins: Theme.gap
        focus: true
        modal: true
        dim: false
        onOpened: list.nextItemInFocusChain().forceActiveFocus()

        background: FieldFrame {
            focused: false
            color: Theme.control
        }

        Rows {
            id: list

            width: menu.availableWidth
            height: menu.availableHeight
            spacing: 0
            model: menu.visible ? picker.choices : []
            keyNavigationEnabled: false

            delegate: TouchButton {
                id: choice

                required property var modelData

                objectName: "choice " + modelData[0]
                width: ListView.view.width
                implicitHeight: Theme.smallTarget
                text: modelData[1]
                lit: hovered
                hoverEnabled: true
                Keys.onDownPressed: nextItemInFocusChain().forceActiveFocus(Qt.TabFocusReason)
                Keys.onUpPressed: nextItemInFocusChain(false).forceActiveFocus(Qt.TabFocusReason)
                onClicked: {
                    const value = modelData[0];
                    const owner = picker;
                    menu.close();
                    owner.picked(value);
                }

                contentItem: Caption {
                    text: choice.text
                    color: choice.ink
                    font.pixelSize: Theme.smallFont
                }
            }
        }
    }
}
