pragma ComponentBehavior: Bound

import QtQuick

// Black on white in every theme, as scanners need it.
Grid {
    id: code

    // Lines of "1" for a dark module and "0" for a light one.
    required property string modules
    readonly property string cells: modules.replace(/\n/g, "")

    columns: Math.max(1, modules.indexOf("\n"))
    Accessible.role: Accessible.Graphic
    Accessible.name: qsTr("QR code")

    Repeater {
        model: code.cells.length

        Rectangle {
            required property int index

            width: 5
            height: width
            color: code.cells[index] === "1" ? "black" : "white"
        }
    }
}
