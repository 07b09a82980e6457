pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

ColumnLayout {
    id: panel

    required property LiveModel live
    required property LinkLook look

    component Remark: Caption {
        Layout.fillWidth: true
        visible: text !== ""
        wrapMode: Text.Wrap
        maximumLineCount: 4
        font.pixelSize: Theme.smallFont
    }

    spacing: Theme.gap

    RowLayout {
        spacing: Theme.gap

        Icon {
            path: panel.look.icon
            color: panel.look.color
        }
        Caption {
            objectName: "link"
            Layout.fillWidth: true
            text: panel.look.word
            color: panel.look.color
            font.bold: true
        }
    }
    Remark {
        text: panel.live.linkDetail
        color: Theme.faintText
    }
    Remark {
        objectName: "faults"
        text: panel.live.faults
        color: Theme.caution
    }
    Remark {
        text: panel.live.saveFailure
        color: Theme.refused
    }
    SoundNotice {
        objectName: "notice"
        Layout.fillWidth: true
        model: panel.live
    }
    ListView {
        Layout.fillWidth: true
        Layout.fillHeight: true
        clip: true
        spacing: Theme.gap
        boundsBehavior: Flickable.StopAtBounds
        model: panel.live.groups

        delegate: ActionButton {
            required property int index
            required property string modelData

            objectName: "group" + index
            width: ListView.view.width
            symbol: Icons.group
            text: modelData
            lit: modelData === panel.live.radio.group
            Accessible.role: Accessible.RadioButton
            Accessible.checked: lit
            onClicked: panel.live.select(modelData)
        }
    }
}
