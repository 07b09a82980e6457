pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

ColumnLayout {
    id: controls

    required property AppModel app
    readonly property RadioModel radio: app.handset.radio

    visible: app.demoCrew.length > 0
    spacing: Theme.gap

    Heading {
        text: qsTr("Switch radio to hear how you came through")
    }
    ButtonRow {
        Repeater {
            model: controls.app.demoCrew

            TileButton {
                required property int index
                required property string modelData

                objectName: "radio" + index
                symbol: Icons.radio
                text: qsTr("Use the radio of %1").arg(modelData)
                word: modelData
                lit: modelData === controls.radio.name
                Accessible.role: Accessible.RadioButton
                Accessible.checked: lit
                onClicked: controls.app.radioWanted(index)
            }
        }
    }
    ActionButton {
        objectName: "sample"
        enabled: !controls.radio.held && !controls.radio.onAir
        symbol: Icons.clip
        text: qsTr("Send a sample clip")
        onClicked: controls.app.sampleWanted()
    }
}
