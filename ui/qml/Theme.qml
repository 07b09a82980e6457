pragma Singleton
import QtQuick

QtObject {
    // "day", "night" or "contrast".
    property string scheme: "night"
    readonly property bool day: scheme === "day"
    readonly property bool stark: scheme === "contrast"

    readonly property color background: day ? "#ffffff" : stark ? "#000000" : "#0e1319"
    readonly property color panel: day ? "#f1f4f8" : stark ? "#000000" : "#171e27"
    readonly property color control: day ? "#dde4ec" : stark ? "#000000" : "#263140"
    readonly property color controlDown: day ? "#c3cedb" : stark ? "#404040" : "#3a4a60"
    readonly property color text: day ? "#0b1016" : stark ? "#ffffff" : "#f4f7fa"
    readonly property color faintText: day ? "#39475a" : stark ? "#ffffff" : "#b8c4d2"
    readonly property color goodText: day ? "#08592c" : stark ? "#4dff9a" : "#5fe096"
    readonly property color badText: day ? "#9b1111" : stark ? "#ffff00" : "#ffd75e"
    readonly property color focus: day ? "#0047c2" : stark ? "#00ffff" : "#62b6ff"
    readonly property int outline: stark ? 2 : 0

    // What is chosen, and the PTT button at rest; and the text on them.
    readonly property color accent: day ? "#14304f" : stark ? "#ffffff" : "#3c5f8a"
    readonly property color accentInk: stark ? "#000000" : "#ffffff"

    // The states look alike in every scheme. This is for the text on them.
    readonly property color ink: stark ? "#000000" : "#0b1016"
    readonly property color requesting: "#f5d565"
    readonly property color talking: "#46d483"
    readonly property color queued: "#b9a5ff"
    readonly property color receiving: "#62b6ff"
    readonly property color refused: "#ff7a7a"
    readonly property color overridden: "#f78fd6"
    readonly property color outOfTime: "#d9b08c"
    readonly property color emergency: "#ff8f1f"
    readonly property color peril: "#ffe94d"
    readonly property color caution: "#ffe9a8"
    readonly property color privateCall: "#5fe0d8"
    readonly property color evacuation: "#ff5247"

    // What the dimmed mode lays over the screen.
    readonly property color veil: "#a0000000"

    // For the grid: energy, collision, beacon, control, data and sent.
    readonly property var gridColors: day ? ["#9aa7b8", "#c62828", "#6a3fd1", "#a86a00", "#1565c0", "#0b7a3e"]
                                          : ["#5b6b80", refused, queued, requesting, receiving, talking]

    // For what is painted.
    readonly property var paints: ({
        "background": background, "control": stark ? controlDown : control, "controlDown": controlDown, "text": text,
        "faintText": faintText, "goodText": goodText, "badText": badText, "focus": focus, "ink": ink,
        "requesting": requesting, "talking": talking, "queued": queued, "receiving": receiving, "refused": refused,
        "overridden": overridden, "emergency": emergency, "outOfTime": outOfTime
    })

    // Pixels of the screen to one of the layout.
    property real pixelScale: 1
    readonly property int gap: 6
    readonly property int margin: 12
    readonly property int radius: 12
    readonly property int largeRadius: 20
    // 12 mm at 160 pixels to the inch. Main.qml enlarges everything on a denser screen.
    readonly property int touchTarget: 76
    // On the trainer's console, which is worked with a mouse or a bare finger.
    readonly property int smallTarget: 38
    readonly property int iconSize: 26
    readonly property int holdTime: 1500
    readonly property int longHoldTime: 3000
    readonly property int keyHoldTime: 1000
    // Longer than it takes to notice a change and stop a finger that is already on its way.
    readonly property int guardTime: 700

    readonly property int leastFont: 10
    readonly property int smallFont: 14
    readonly property int bodyFont: 17
    readonly property int titleFont: 22
    readonly property int headlineFont: 28
}
