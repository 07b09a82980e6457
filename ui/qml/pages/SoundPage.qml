import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    readonly property SoundModel sound: handset.sound

    title: qsTr("Sound devices")
    Component.onCompleted: nav.app.deviceListWanted()

    Scroller {
        ActionButton {
            objectName: "test"
            enabled: page.handset.radio.floor === RadioModel.Idle
            lit: page.sound.test !== SoundModel.None
            symbol: page.sound.test === SoundModel.Playing ? Icons.receiving : Icons.microphone
            text: page.sound.test === SoundModel.Recording ? qsTr("Speak now") : lit ? qsTr("A beep, and your voice") : qsTr("Test the sound")
            detail: qsTr("Records 3 seconds and plays them back. Nothing is sent.")
            onClicked: page.sound.testWanted()
        }
        LevelMeter {
            objectName: "testLevel"
            Layout.fillWidth: true
            Layout.preferredHeight: Theme.margin
            visible: page.sound.test === SoundModel.Recording
            level: page.sound.level
        }

        CheckButton {
            objectName: "speakGroup"
            ticked: page.settings.speakGroup
            text: qsTr("Say the group’s name when it changes")
            onClicked: page.settings.speakGroup = !ticked
        }

        CheckButton {
            objectName: "clean"
            ticked: page.settings.cleanMicrophone
            text: qsTr("Clean the microphone")
            detail: qsTr("Suppresses noise and evens out loudness")
            onClicked: page.settings.cleanMicrophone = !ticked
        }
        ActionButton {
            objectName: "retry"
            symbol: Icons.scan
            text: qsTr("Look for devices again")
            onClicked: page.nav.app.retryWanted()
        }
        DeviceChoice {
            title: qsTr("Microphone")
            found: page.nav.app.microphones
            current: page.settings.microphone
            onChosen: name => page.settings.microphone = name
        }
        DeviceChoice {
            title: qsTr("Speaker")
            found: page.nav.app.speakers
            current: page.settings.speaker
            onChosen: name => page.settings.speaker = name
        }
    }
}
