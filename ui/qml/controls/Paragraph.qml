import QtQuick
import QtQuick.Layouts
import Talkaround

Caption {
    Layout.fillWidth: true
    visible: text !== ""
    wrapMode: Text.Wrap
    elide: Text.ElideNone
}
