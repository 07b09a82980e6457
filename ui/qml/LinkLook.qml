import QtQuick
import Talkaround

// The colour, word and icon of each state of the medium.
StateGroup {
    id: look

    required property LiveModel live
    property color color: Theme.caution
    property string icon: Icons.requesting
    property string word: qsTr("Starting")

    states: [
        State {
            name: "up"
            when: look.live.link === LiveModel.Up
            PropertyChanges {
                look.color: Theme.talking
                look.icon: Icons.radio
                look.word: qsTr("Link up")
            }
        },
        State {
            name: "receiveOnly"
            when: look.live.link === LiveModel.ReceiveOnly
            PropertyChanges {
                look.icon: Icons.receiving
                look.word: qsTr("Listening only")
            }
        },
        State {
            name: "down"
            when: look.live.link === LiveModel.Down
            PropertyChanges {
                look.color: Theme.refused
                look.icon: Icons.warning
                look.word: qsTr("No link")
            }
        }
    ]
}
