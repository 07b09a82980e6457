import QtQuick
import QtQuick.Layouts
import QtQuick.Templates as T
import Talkaround

// Enter works it from the keyboard, because the space bar may be the PTT.
T.AbstractButton {
    id: button

    property bool lit: false
    // One of the theme's state colours, in place of the usual.
    property color tint: "transparent"
    // A colour for its edge alone.
    property color outline: "transparent"
    // For what must not happen by accident: it gives `held` only after it has been held for so many milliseconds.
    property int holdTime: 0
    readonly property bool tinted: tint.a > 0
    readonly property color ink: tinted ? Theme.ink : lit ? Theme.accentInk : Theme.text
    readonly property color faintInk: tinted || lit ? ink : Theme.faintText
    property bool keyDown: false

    signal held

    function isEnter(key: int): bool {
        return key === Qt.Key_Return || key === Qt.Key_Enter;
    }

    function scrollIntoView(): void {
        for (let above = parent; above !== null; above = above.parent) {
            const view = above as Flickable;
            if (view) {
                const top = mapToItem(view.contentItem, 0, 0).y;
                view.contentY = Math.min(top, Math.max(view.contentY, top + height - view.height));
            }
        }
    }

    Layout.fillWidth: true
    implicitWidth: Theme.touchTarget
    implicitHeight: Math.max(Theme.touchTarget, implicitContentHeight + topPadding + bottomPadding)
    padding: Theme.margin
    topPadding: Theme.gap
    bottomPadding: Theme.gap
    focusPolicy: Qt.TabFocus
    opacity: enabled ? 1 : 0.5
    Accessible.role: Accessible.Button
    Accessible.name: text
    Keys.onPressed: event => {
        event.accepted = isEnter(event.key);
        if (event.accepted && !event.isAutoRepeat) {
            keyDown = true;
            clicked();
        }
    }
    Keys.onReleased: event => keyDown = keyDown && (!isEnter(event.key) || event.isAutoRepeat)
    onActiveFocusChanged: {
        keyDown = false;
        if (visualFocus)
            scrollIntoView();
    }
    onVisualFocusChanged: if (visualFocus) scrollIntoView()

    background: Plate {
        color: button.tinted ? (button.down ? Qt.darker(button.tint, 1.15) : button.tint)
                             : button.lit ? Theme.accent : button.down ? Theme.controlDown : Theme.control
        border.width: button.visualFocus ? 4 : button.outline.a > 0 ? 3 : Theme.outline
        border.color: button.visualFocus ? Theme.focus : button.outline.a > 0 ? button.outline : Theme.text

        Rectangle {
            x: Theme.radius
            y: parent.height - height - 2
            width: (parent.width - 2 * x) * hold.progress
            height: Theme.gap
            radius: height / 2
            visible: hold.running
            color: button.ink
        }
    }

    Delay {
        id: hold

        // One hold does one thing, however long it goes on.
        readonly property bool wanted: button.holdTime > 0 && (button.down || button.keyDown)

        duration: button.holdTime
        onWantedChanged: running = wanted
        onFinished: button.held()
    }
}
