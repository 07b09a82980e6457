import QtQuick
import QtQuick.Layouts
import Talkaround

ColumnLayout {
    required property Navigator nav
    readonly property HandsetModel handset: nav.handset
    readonly property Settings settings: nav.app.settings
    property string title

    spacing: Theme.gap
}
