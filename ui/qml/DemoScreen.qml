import QtQuick
import Talkaround

HandsetWindow {
    id: screen

    owner: qsTr("%1 · DEMO").arg(model.radio.name)

    DemoPanel {
        anchors.fill: parent
        demo: screen.model as DemoModel
        roomy: screen.roomy
    }
}
