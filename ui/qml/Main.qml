import QtQuick
import Talkaround

Window {
    id: window

    required property AppModel app
    readonly property bool wide: width >= 920 && width > height
    readonly property bool fullScreen: app.settings.fullScreen
    readonly property AlarmModel alarms: app.handset.alarms
    readonly property bool alarmed: alarms.front.count > 0 || alarms.order.count > 0
    // Everything grows with the window, and further where a touch target would be under 12 mm and there is room.
    readonly property real zoom: Math.max(1, wide ? Math.min(width / 1100, height / 690) : Math.min(width / 540, height / 900),
                                          Math.min(12 * Screen.pixelDensity / Theme.touchTarget, wide ? width / 920 : width / 360, height / (wide ? 600 : 700)))

    function load(): void {
        screen.setSource(app.running ? "HandsetScreen.qml" : "StartScreen.qml", { "app": app });
    }

    width: Math.min(1100, Screen.desktopAvailableWidth)
    height: Math.min(740, Screen.desktopAvailableHeight)
    minimumWidth: 360
    minimumHeight: 600
    visible: true
    title: qsTr("Talkaround")
    color: Theme.background
    Component.onCompleted: {
        load();
        if (fullScreen)
            showFullScreen();
    }
    onFullScreenChanged: fullScreen ? showFullScreen() : showNormal()

    Binding {
        target: Theme
        property: "scheme"
        value: window.app.settings.silent ? "night" : window.app.settings.theme
    }
    Binding {
        target: Theme
        property: "pixelScale"
        value: window.zoom * window.Screen.devicePixelRatio
    }
    Connections {
        function onRunningChanged(): void {
            window.load();
        }

        target: window.app
    }
    Connections {
        function onRaised(): void {
            if (window.visibility === Window.Minimized || window.visibility === Window.Hidden)
                window.visibility = window.fullScreen ? Window.FullScreen : Window.Windowed;
            window.raise();
            window.requestActivate();
            // Wayland lets no window raise itself, and this marks it instead.
            window.alert(0);
        }

        target: window.alarms
    }

    Loader {
        id: screen

        width: window.width / scale
        height: window.height / scale
        scale: window.zoom
        transformOrigin: Item.TopLeft
        focus: true
    }
    Rectangle {
        objectName: "veil"
        anchors.fill: parent
        visible: window.app.settings.silent && (!window.alarmed || window.app.handset.radio.silentMutesAlarm)
        color: Theme.veil
    }
}
