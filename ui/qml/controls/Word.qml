import QtQuick
import QtQuick.Layouts
import Talkaround

// Bold, on one line, and smaller rather than cut short.
Caption {
    Layout.fillWidth: true
    font.bold: true
    fontSizeMode: Text.HorizontalFit
    minimumPixelSize: Theme.leastFont
}
