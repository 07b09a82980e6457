import QtQuick
import QtQuick.Templates as T
import Talkaround

T.Popup {
    x: Math.round((parent.width - width) / 2)
    y: Math.round((parent.height - height) / 2)
    padding: 2 * Theme.margin
    modal: true
    focus: true
    closePolicy: T.Popup.NoAutoClose
    T.Overlay.modal: Rectangle {
        color: Theme.veil
    }

    background: FieldFrame {
        focused: false
        color: Theme.panel
    }
}
