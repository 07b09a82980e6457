pragma Singleton
import QtQuick

// SVG paths, to be stroked, on a grid of 24 by 24.
QtObject {
    id: icons

    readonly property string ring: "M12 2.5 A9.5 9.5 0 0 1 12 21.5 A9.5 9.5 0 0 1 12 2.5 Z "
    readonly property string idle: ring + "M7.5 12.5 L10.5 15.5 L16.5 9"
    readonly property string requesting: ring + "M7.4 12 H7.6 M11.9 12 H12.1 M16.4 12 H16.6"
    readonly property string refused: ring + "M5.5 5.5 L18.5 18.5"
    readonly property string outOfTime: ring + "M12 6.5 V12 L15.5 14.5"
    readonly property string talking: "M12 11 V21 M11.9 10 H12.1 M8.5 6.5 A5 5 0 0 0 8.5 13.5 M15.5 6.5 A5 5 0 0 1 15.5 13.5 M5.5 3.5 A9.2 9.2 0 0 0 5.5 16.5 M18.5 3.5 A9.2 9.2 0 0 1 18.5 16.5"
    readonly property string queued: "M9 6 H21 M9 12 H21 M9 18 H21 M3.5 6 H4.5 M3.5 12 H4.5 M3.5 18 H4.5"
    readonly property string receiving: "M3 9 H7 L12 5 V19 L7 15 H3 Z M15.5 9 A4.2 4.2 0 0 1 15.5 15 M18.5 6 A8.5 8.5 0 0 1 18.5 18"
    readonly property string overridden: "M5 11.5 L12 4.5 L19 11.5 M5 19.5 L12 12.5 L19 19.5"
    readonly property string warning: "M12 3 L22 20.5 H2 Z M12 10 V13.5 M11.9 17 H12.1"
    readonly property string microphone: "M9 5.5 A3 3 0 0 1 15 5.5 V11.5 A3 3 0 0 1 9 11.5 Z M5.5 11.5 A6.5 6.5 0 0 0 18.5 11.5 M12 18 V21.5 M8.5 21.5 H15.5"
    readonly property string group: "M9 4 A3.5 3.5 0 0 1 9 11 A3.5 3.5 0 0 1 9 4 Z M2.5 20 A6.5 5.5 0 0 1 15.5 20 M16 4.5 A3.3 3.3 0 0 1 16 10.5 M18 15 A5.5 5.5 0 0 1 21.5 20"
    readonly property string radio: "M7 8 H17 V21.5 H7 Z M9 8 V2.5 M10.5 12 H13.5 M10.5 15.5 H13.5"
    readonly property string play: "M7 4.5 L19 12 L7 19.5 Z"
    readonly property string stop: "M6 6 H18 V18 H6 Z"
    readonly property string clip: "M4 10 V14 M8 6 V18 M12 3 V21 M16 8 V16 M20 10.5 V13.5"
    readonly property string call: "M6 3 H9 L10.5 8 L8.5 9.5 A13 13 0 0 0 14.5 15.5 L16 13.5 L21 15 V18 A3 3 0 0 1 18 21 A16 16 0 0 1 3 6 A3 3 0 0 1 6 3 Z"
    readonly property string hangUp: "M2.5 12.5 A13.5 13.5 0 0 1 21.5 12.5 L20 16 L15.5 14.5 V11.8 A12 12 0 0 0 8.5 11.8 V14.5 L4 16 Z"
    readonly property string message: "M3 4.5 H21 V16.5 H11 L6.5 20.5 V16.5 H3 Z"
    readonly property string send: "M3 11 L21 3 L13.5 21 L11 13 Z M11 13 L21 3"
    readonly property string flag: "M5 21.5 V3 M5 4 H19 L16 8.5 L19 13 H5"
    readonly property string file: "M5.5 2.5 H14 L19 7.5 V21.5 H5.5 Z M13.5 2.5 V8 H19"
    readonly property string folder: "M2.5 5 H9.5 L11.5 7.5 H21.5 V19.5 H2.5 Z"
    readonly property string picture: "M3 4.5 H21 V19.5 H3 Z M3 16.5 L8.5 11.5 L13 15.5 L16 13 L21 17 M15.9 8.5 H16.1"
    readonly property string close: "M5.5 5.5 L18.5 18.5 M18.5 5.5 L5.5 18.5"
    readonly property string tick: "M4 12.5 L9.5 18 L20 6.5"
    readonly property string delivered: "M2 13 L6.5 17.5 L16 7 M12 16.5 L13 17.5 L22.5 7"
    readonly property string back: "M20.5 12 H4 M10.5 5.5 L4 12 L10.5 18.5"
    readonly property string up: "M12 20.5 V4 M5.5 10.5 L12 4 L18.5 10.5"
    readonly property string save: "M12 3 V15 M7 10.5 L12 15.5 L17 10.5 M4 20.5 H20"
    readonly property string more: "M4 6 H20 M4 12 H20 M4 18 H20"
    readonly property string plus: "M12 4.5 V19.5 M4.5 12 H19.5"
    readonly property string minus: "M4.5 12 H19.5"
    readonly property string person: "M12 3 A4 4 0 0 1 12 11 A4 4 0 0 1 12 3 Z M4.5 21 A7.5 6.5 0 0 1 19.5 21"
    readonly property string lock: "M5 11 H19 V21 H5 Z M8 11 V7.5 A4 4 0 0 1 16 7.5 V11"
    readonly property string link: "M2.5 9 A13.5 13.5 0 0 1 21.5 9 M6 13 A8.5 8.5 0 0 1 18 13 M9.5 16.5 A3.6 3.6 0 0 1 14.5 16.5 M11.9 20 H12.1"
    readonly property string sync: "M4 10.5 A8.1 8.1 0 0 1 19 8 M19.5 3.5 V8.5 H14.5 M20 13.5 A8.1 8.1 0 0 1 5 16 M4.5 20.5 V15.5 H9.5"
    readonly property string replay: "M4.5 9 A8.3 8.3 0 1 1 4.2 14.5 M4 3.5 V9 H9.5"
    readonly property string silent: "M3 9 H7 L12 5 V19 L7 15 H3 Z M16 9.5 L21 14.5 M21 9.5 L16 14.5"
    readonly property string peril: "M13.5 2.5 L5 13.5 H11.5 L10.5 21.5 L19 10.5 H12.5 Z"
    readonly property string day: "M12 8 A4 4 0 0 1 12 16 A4 4 0 0 1 12 8 Z M12 2 V4 M12 20 V22 M2 12 H4 M20 12 H22 M5 5 L6.3 6.3 M17.7 17.7 L19 19 M5 19 L6.3 17.7 M17.7 6.3 L19 5"
    readonly property string night: "M20.5 14.5 A9 9 0 1 1 9.5 3.5 A7.9 7.9 0 0 0 20.5 14.5 Z"
    readonly property string keyboard: "M2.5 6 H21.5 V18 H2.5 Z M8 14.5 H16 M6.4 10 H6.6 M10.1 10 H10.3 M13.7 10 H13.9 M17.4 10 H17.6"
    readonly property string chart: "M2.5 12 H7 L9.5 4.5 L14.5 19.5 L17 12 H21.5"
    readonly property string power: "M12 3 V12 M7 6 A8.3 8.3 0 1 0 17 6"
    readonly property string erase: "M4 6.5 H20 M9 6.5 V3.5 H15 V6.5 M6 6.5 L7 21 H17 L18 6.5"
    readonly property string scan: "M10.5 3.5 A7 7 0 0 1 10.5 17.5 A7 7 0 0 1 10.5 3.5 Z M15.5 15.5 L21 21"
    readonly property string star: "M12 3 L14.7 9 L21.3 9.7 L16.4 14.2 L17.8 20.7 L12 17.4 L6.2 20.7 L7.6 14.2 L2.7 9.7 L9.3 9 Z"
    readonly property string box: "M4 4 H20 V20 H4 Z"
    readonly property string ticked: "M4 4 H20 V20 H4 Z M8 12.3 L11 15.3 L16.3 9"
    readonly property string contrast: ring + "M12 2.5 V21.5 M12 7.5 H19.5 M12 12 H21 M12 16.5 H19.5"

    function named(name: string): string {
        return icons[name] ?? "";
    }
}
