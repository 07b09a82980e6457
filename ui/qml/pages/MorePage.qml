pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    Scroller {
        ButtonRow {
            TileButton {
                objectName: "softer"
                enabled: page.settings.volume > 1
                symbol: Icons.minus
                text: qsTr("Softer")
                onClicked: page.settings.volume -= 1
            }
            ColumnLayout {
                Layout.preferredWidth: 1.6 * Theme.touchTarget

                Word {
                    horizontalAlignment: Text.AlignHCenter
                    text: qsTr("Volume %L1").arg(page.settings.volume)
                }
                LevelMeter {
                    Layout.fillWidth: true
                    Layout.preferredHeight: Theme.margin
                    Layout.margins: Theme.gap
                    steps: 10
                    level: page.settings.volume
                    Accessible.name: qsTr("Volume")
                }
            }
            TileButton {
                objectName: "louder"
                enabled: page.settings.volume < 10
                symbol: Icons.plus
                text: qsTr("Louder")
                onClicked: page.settings.volume += 1
            }
        }
        CheckButton {
            objectName: "silent"
            ticked: page.settings.silent
            text: qsTr("Dim and silent")
            detail: qsTr("No speech and no tones, even in an emergency")
            onClicked: page.settings.silent = !ticked
        }
        ThemeChoice {
            settings: page.settings
        }
        Repeater {
            model: [["sound", qsTr("Sound devices"), Icons.receiving], ["buttons", qsTr("PTT key and accessory"), Icons.keyboard],
                    ["keys", qsTr("Keys and security"), Icons.lock], ["diagnostics", qsTr("Diagnostics"), Icons.chart]]

            ActionButton {
                required property var modelData

                objectName: modelData[0]
                symbol: modelData[2]
                text: modelData[1]
                onClicked: page.nav.go(modelData[0])
            }
        }
        ActionButton {
            objectName: "close"
            holdTime: Theme.holdTime
            symbol: Icons.power
            text: page.nav.app.mark === "" ? qsTr("Hold to switch off and lock") : qsTr("Hold to leave")
            onHeld: page.nav.app.closeWanted()
        }
    }
}
