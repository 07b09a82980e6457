import QtQuick
import Talkaround

HandsetWindow {
    id: screen

    readonly property LiveModel live: model as LiveModel

    owner: model.radio.name
    obstacle: live.link === LiveModel.Up ? "" : link.word

    LinkLook {
        id: link

        live: screen.live
    }
    LivePanel {
        anchors.fill: parent
        live: screen.live
        look: link
    }
}
