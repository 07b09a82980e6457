import QtQuick
import QtQuick.Layouts
import Talkaround

Item {
    id: strip

    required property AppModel app
    readonly property HealthModel health: app.handset.health
    // What is well gives up its words to what is not.
    readonly property bool crowded: width < 480 && (!health.linked || !health.keyed || health.patches !== "" || app.settings.silent || health.battery !== "" || (!health.synced && health.sync !== ""))

    component Light: Row {
        id: entry

        required property string symbol
        required property string word
        required property bool well
        required property bool crowded

        visible: word !== ""
        spacing: 3
        Accessible.role: Accessible.Indicator
        Accessible.name: word

        Icon {
            size: Theme.bodyFont
            path: entry.symbol
            color: entry.well ? Theme.goodText : Theme.badText
        }
        Caption {
            visible: !entry.well || !entry.crowded
            text: entry.word
            color: entry.well ? Theme.faintText : Theme.badText
            font.pixelSize: Theme.smallFont - 1
            font.bold: !entry.well
        }
    }

    objectName: "strip"
    Layout.fillWidth: true
    implicitHeight: Theme.titleFont

    Row {
        id: lights

        anchors.verticalCenter: parent.verticalCenter
        spacing: Theme.gap + 2

        Light {
            symbol: Icons.link
            word: strip.health.link
            well: strip.health.linked
            crowded: strip.crowded
        }
        Light {
            symbol: Icons.sync
            word: strip.health.sync
            well: strip.health.synced
            crowded: strip.crowded
        }
        Light {
            symbol: strip.health.patches === "" ? Icons.lock : Icons.unlocked
            word: strip.health.keys
            well: strip.health.keyed && strip.health.patches === ""
            crowded: strip.crowded
        }
        Light {
            symbol: Icons.battery
            word: strip.health.battery
            well: false
            crowded: strip.crowded
        }

        Light {
            symbol: Icons.silent
            word: strip.app.settings.silent ? qsTr("Silent") : ""
            well: false
            crowded: strip.crowded
        }
    }
    Word {
        x: lights.width + Theme.gap
        width: mark.x - x - (mark.visible ? Theme.gap : 0)
        height: parent.height
        horizontalAlignment: Text.AlignRight
        text: strip.app.handset.radio.name
        font.pixelSize: Theme.smallFont
    }
    Mark {
        id: mark

        anchors.right: parent.right
        anchors.verticalCenter: parent.verticalCenter
        text: strip.app.mark
    }
}
