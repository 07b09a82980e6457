import QtQuick
import QtQuick.Layouts
import Talkaround

// Says what is wrong with the microphone and with the speaker. A tap looks for them again.
TouchButton {
    id: notice

    required property HandsetModel model
    readonly property string microphoneFault: model.microphone === HandsetModel.Missing ? qsTr("No microphone found")
                                            : model.microphone === HandsetModel.Failed ? qsTr("Microphone not working") : ""
    readonly property string speakerFault: model.speaker === HandsetModel.Missing ? qsTr("No speaker found")
                                         : model.speaker === HandsetModel.Failed ? qsTr("Speaker not working") : ""

    visible: text !== ""
    text: (microphoneFault + "\n" + speakerFault).trim()
    Accessible.description: qsTr("Look for sound devices again")
    onClicked: model.lookForDevices()

    contentItem: RowLayout {
        spacing: Theme.margin

        Icon {
            path: Icons.warning
            color: Theme.caution
        }
        Caption {
            Layout.fillWidth: true
            text: notice.text
            color: Theme.caution
        }
        Caption {
            text: qsTr("Retry")
            font.bold: true
        }
    }
}
