pragma ComponentBehavior: Bound
import QtQuick
import Talkaround

Row {
    id: meter

    required property int level
    property int steps: 12
    property color ink: Theme.text

    spacing: 3
    Accessible.role: Accessible.ProgressBar
    Accessible.name: qsTr("Microphone level")

    Repeater {
        model: meter.steps

        Rectangle {
            required property int index

            width: (meter.width + meter.spacing) / meter.steps - meter.spacing
            height: meter.height
            radius: 2
            color: meter.ink
            opacity: index < meter.level ? 1 : 0.22
        }
    }
}
