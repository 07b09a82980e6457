import QtQuick

// Runs for its `duration` by the clock of the animations, as the hold of a button does.
NumberAnimation {
    id: delay

    property real progress: 0

    target: delay
    property: "progress"
    from: 0
    to: 1
}
