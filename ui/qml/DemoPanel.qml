pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

ColumnLayout {
    id: panel

    required property DemoModel demo
    required property bool roomy
    readonly property bool quiet: demo.radio.floor === RadioModel.Idle

    component Heading: Caption {
        Layout.fillWidth: true
        color: Theme.faintText
        font.pixelSize: Theme.smallFont
    }

    spacing: Theme.gap

    Heading {
        visible: panel.roomy
        text: qsTr("Switch radio")
    }
    RowLayout {
        spacing: Theme.gap

        Repeater {
            model: panel.demo.crew

            CrewButton {
                required property int index
                required property RadioModel modelData

                objectName: "crew" + index
                Layout.fillWidth: true
                radio: modelData
                lit: modelData === panel.demo.radio
                onClicked: panel.demo.takeRadio(index)
            }
        }
    }
    // Kept away from the PTT button, so that a glove that misses it sends nothing.
    ActionButton {
        objectName: "sample"
        Layout.fillWidth: true
        symbol: Icons.clip
        text: qsTr("Send a sample clip")
        enabled: !panel.demo.radio.held && !panel.demo.radio.onAir
        onClicked: panel.demo.saySample()
    }
    SoundNotice {
        objectName: "notice"
        Layout.fillWidth: true
        model: panel.demo
    }
    Heading {
        Layout.topMargin: panel.roomy ? Theme.margin : 0
        text: qsTr("Heard on %1’s radio").arg(panel.demo.radio.name)
    }
    // It shows the newest rows that fit. Nothing on this screen scrolls, so nothing can steal a touch.
    Item {
        id: list

        readonly property int pitch: Theme.touchTarget + Theme.gap

        Layout.fillWidth: true
        Layout.fillHeight: true

        Repeater {
            id: rows

            model: panel.demo.bursts

            BurstRow {
                objectName: "burst" + index
                y: index * list.pitch
                width: list.width
                visible: y + height <= list.height
                enabled: panel.quiet
                lit: burst === panel.demo.replaying
                onClicked: panel.demo.toggleReplay(burst)
            }
        }
        Caption {
            anchors.fill: parent
            visible: rows.count === 0
            text: qsTr("Nothing yet. Talk, then switch radio to hear how you came through.")
            color: Theme.faintText
            wrapMode: Text.Wrap
            verticalAlignment: Text.AlignTop
        }
    }
}
