import QtQuick
import QtQuick.Layouts
import Talkaround

Paragraph {
    Layout.topMargin: Theme.gap
    color: Theme.faintText
    font.pixelSize: Theme.smallFont
    Accessible.role: Accessible.Heading
}
