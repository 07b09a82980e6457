import QtQuick
import QtQuick.Layouts
import Talkaround

// The places of the PTT and emergency buttons depend only on the window's size and on whether the user may command, and
// nothing ever covers them.
FocusScope {
    id: screen

    required property AppModel app

    readonly property HandsetModel handset: app.handset
    readonly property bool wide: width >= 919 && width > height
    readonly property bool boardRoom: wide && handset.command.commands
    readonly property int edge: wide || width > 500 ? Theme.margin + Theme.gap : Theme.gap + 2
    readonly property int pttTop: height * (wide ? 0.46 : height < 860 ? 0.815 : 0.77)
    readonly property bool compact: !wide && height < 860 && navigator.page !== "talk" && !sheets.shown
    readonly property bool shutOut: handset.health.shutOut !== ""
    readonly property bool evacuating: handset.alarms.evacuating
    // For the pages, or for what takes their place.
    readonly property real paneX: wide ? sidebar.x + edge : edge
    readonly property real paneY: wide ? edge : column.y + column.height + Theme.gap
    readonly property real paneHeight: wide ? height - 2 * paneY : pttTop - paneY - 2 * Theme.gap

    focus: true
    Keys.onEscapePressed: if (!navigator.locked) navigator.back()
    onHandsetChanged: navigator.home(width > 500)
    Component.onCompleted: Qt.callLater(() => navigator.home(width > 500)) // qmllint disable

    Navigator {
        id: navigator

        objectName: "navigator"
        app: screen.app
        pttKey: key
        emergencyKey: emergencyKey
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
        settings: screen.app.settings
        onLearnt: code => {
            screen.app.settings.pttKey = code;
            if (code === screen.app.settings.emergencyKey)
                screen.app.settings.emergencyKey = 0;
        }
    }

    PttKey {
        id: emergencyKey

        emergency: true
        radio: screen.handset.radio
        key: screen.app.settings.emergencyKey
        settings: screen.app.settings
        onLearnt: code => {
            if (code === screen.app.settings.pttKey)
                screen.handset.health.pass(qsTr("That key is for talking"));
            else
                screen.app.settings.emergencyKey = code;
        }
    }

    // A key cannot be seen, so it only ever raises the alert, and never cancels it.
    Delay {
        readonly property bool wanted: screen.handset.radio.emergencyHeld

        duration: Theme.keyHoldTime
        onWantedChanged: running = wanted
        onFinished: screen.handset.radio.raiseAlert()
    }

    Rectangle {
        id: sidebar

        anchors.right: parent.right
        width: screen.boardRoom ? screen.width - 400 : screen.wide ? 440 : 0
        height: parent.height
        color: Theme.panel
    }

    Rectangle {
        anchors.fill: parent
        visible: screen.evacuating
        color: Theme.evacuation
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
            visible: !screen.evacuating
            app: screen.app
        }

        TroubleBand {
            handset: screen.handset
            alarmShown: sheets.alarmed
        }

        // It gives its room to an alarm or an order, and the strip still says "Patched".
        Band {
            objectName: "patches"
            text: (sheets.shown && !screen.wide) || screen.compact ? "" : screen.handset.health.patches
            symbol: screen.handset.health.patchStuck ? Icons.warning : Icons.unlocked
            color: screen.handset.health.patchStuck ? Theme.refused : Theme.caution
        }

        Band {
            objectName: "cue"
            text: sheets.shown && !screen.wide ? "" : navigator.briefing.cue ?? ""
            symbol: Icons.flag
            color: Theme.queued
        }
        FloorCard {
            objectName: "card"
            Layout.fillWidth: true
            Layout.fillHeight: screen.wide
            Layout.preferredHeight: screen.compact ? 58 : sheets.shown && !screen.wide ? 80 * zoom : 92 * zoom
            look: floorLook
            compact: screen.compact
            zoom: screen.boardRoom ? 1 : screen.wide ? 1.5 : screen.width > 500 ? 1.25 : 1
        }
    }

    Pages {
        id: pages

        x: screen.paneX
        y: screen.paneY
        width: screen.width - x - screen.edge
        height: keyboard.visible ? keyboard.y - y - Theme.gap : screen.paneHeight
        enabled: !sheets.shown && !navigator.locked && !screen.shutOut
        visible: enabled
        focus: !navigator.locked
        nav: navigator
        barOnTop: screen.wide
    }

    Keyboard {
        id: keyboard

        x: pages.x
        y: screen.paneY + screen.paneHeight - height
        width: pages.width
        height: Math.min(340, screen.paneHeight / 2, screen.paneHeight - 2 * Theme.touchTarget - 2 * Theme.gap)
        app: screen.app
    }

    ScreenLock {
        x: pages.x
        y: pages.y
        width: pages.width
        height: screen.paneHeight
        visible: navigator.locked && !sheets.shown
        nav: navigator
    }

    ShutOut {
        x: pages.x
        y: pages.y
        width: pages.width
        height: screen.paneHeight
        visible: screen.shutOut && !navigator.locked && !sheets.shown
        app: screen.app
    }

    Sheets {
        id: sheets

        x: pages.x
        y: pages.y
        width: pages.width
        height: screen.paneHeight
        handset: screen.handset
        locked: navigator.locked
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
        shutOut: screen.shutOut
    }

    Rectangle {
        anchors.fill: parent
        visible: screen.handset.alarms.front.count > 0
        color: "transparent"
        border.width: Theme.gap - 1
        border.color: Theme.emergency
    }
}
