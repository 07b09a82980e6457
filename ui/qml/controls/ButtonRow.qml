import QtQuick
import QtQuick.Layouts
import Talkaround

RowLayout {
    Layout.fillWidth: true
    Layout.fillHeight: false
    spacing: Theme.gap
}
