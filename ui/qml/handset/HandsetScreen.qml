import QtQuick
import QtQuick.Layouts
import Talkaround

// The places of the PTT and emergency buttons depend on the window's size alone, and nothing ever covers them.
FocusScope {
    id: screen

    required property AppModel app
    readonly property HandsetModel handset: app.handset
    readonly property bool wide: width >= 919 && width > height
    readonly property int edge: wide || width > 500 ? Theme.margin + Theme.gap : Theme.gap + 2
    readonly property int pttTop: height * (wide ? 0.46 : height < 860 ? 0.815 : 0.77)
    readonly property bool compact: !wide && height < 860 && navigator.page !== "talk"

    focus: true
    Keys.onEscapePressed: navigator.back()
    onHandsetChanged: navigator.start("talk")

    Navigator {
        id: navigator

        objectName: "navigator"
        app: screen.app
        pttKey: key
    }
    FloorLook {
        id: floorLook

        objectName: "look"
        handset: screen.handset
    }
    PttKey {
        id: key

        radio: screen.handset.radio
        key: screen.app.settings.pttKey
        onLearnt: code => screen.app.settings.pttKey = code
    }
    Rectangle {
        id: sidebar

        anchors.right: parent.right
        width: screen.wide ? 440 : 0
        height: parent.height
        color: Theme.panel
    }
    ColumnLayout {
        id: column

        x: screen.edge
        y: screen.edge
        width: screen.width - sidebar.width - 2 * x
        height: screen.wide ? screen.pttTop - y - 2 * Theme.gap : implicitHeight
        spacing: Theme.gap

        Header {
            nav: navigator
        }
        StatusStrip {
            id: strip

            app: screen.app
        }
        TroubleBand {
            handset: screen.handset
        }
        FloorCard {
            objectName: "card"
            Layout.fillWidth: true
            Layout.fillHeight: screen.wide
            Layout.preferredHeight: screen.compact ? 58 : 92 * zoom
            look: floorLook
            compact: screen.compact
            zoom: screen.wide ? 1.5 : screen.width > 500 ? 1.25 : 1
        }
    }
    Pages {
        id: pages

        x: screen.wide ? sidebar.x + screen.edge : screen.edge
        y: screen.wide ? screen.edge : column.y + column.height + Theme.gap
        width: screen.width - x - screen.edge
        height: screen.wide ? screen.height - 2 * y : screen.pttTop - y - 2 * Theme.gap
        enabled: !sheets.shown
        visible: enabled
        focus: true
        nav: navigator
        barOnTop: screen.wide
    }
    Sheets {
        id: sheets

        x: pages.x
        y: screen.wide ? pages.y : column.y + strip.y + strip.height + Theme.gap
        width: pages.width
        height: pages.y + pages.height - y
        handset: screen.handset
    }
    PttButton {
        objectName: "ptt"
        x: screen.edge
        y: screen.pttTop
        width: column.width
        height: screen.height - screen.edge - y
        radio: screen.handset.radio
        look: floorLook
        level: screen.handset.sound.level
        keyName: key.keyName
    }
    Rectangle {
        anchors.fill: parent
        visible: screen.handset.alarms.front.count > 0
        color: "transparent"
        border.width: Theme.gap - 1
        border.color: Theme.emergency
    }
}
