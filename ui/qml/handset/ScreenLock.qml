import QtQuick
import Talkaround

// In place of the pages while the screen is locked. Each wrong PIN from the third on doubles a wait.
PinPad {
    id: lock

    required property Navigator nav
    property int mistakes: 0

    objectName: "lock"
    accepting: !wait.running
    prompt: wait.running ? qsTr("Wrong PIN. Wait %L1 s.").arg(wait.duration / 1000) : mistakes > 0 ? qsTr("Wrong PIN") : qsTr("Locked. Talk and Emergency work.")
    onEntered: pin => {
        mistakes = pin === nav.pin ? 0 : mistakes + 1;
        nav.locked = mistakes > 0;
        if (mistakes >= 3)
            wait.start();
    }

    TileButton {
        holdTime: Theme.longHoldTime
        symbol: Icons.power
        text: qsTr("Switch off")
        detail: qsTr("Hold")
        onHeld: lock.nav.app.closeWanted()

        Delay {
            id: wait

            duration: 5000 * Math.pow(2, Math.min(lock.mistakes - 3, 6))
        }
    }
}
