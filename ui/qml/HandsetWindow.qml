import QtQuick
import Talkaround

// The PTT button's place depends on the window's size alone: it never moves under a finger.
Window {
    id: window

    required property HandsetModel model
    // Whose radio it is.
    required property string owner
    // Why the radio cannot transmit just now, if it cannot.
    property string obstacle
    default property alias panel: slot.data
    readonly property bool wide: width >= 920 && width > height
    readonly property bool roomy: wide || (width >= 600 && height >= 1000)
    readonly property real zoom: roomy ? Theme.roomyScale : 1
    readonly property int gap: roomy ? 2 * Theme.gap : Theme.gap

    width: Math.min(1100, Screen.desktopAvailableWidth)
    height: Math.min(740, Screen.desktopAvailableHeight)
    minimumWidth: 360
    minimumHeight: 660
    visible: true
    title: qsTr("Talkaround")
    color: Theme.background

    FloorLook {
        id: floorLook

        objectName: "look"
        obstacle: window.obstacle
        radio: window.model.radio
    }
    PttKey {
        radio: window.model.radio
    }
    Rectangle {
        id: sidebar

        anchors.right: parent.right
        width: window.wide ? 380 : 0
        height: parent.height
        color: Theme.panel
    }
    Item {
        id: handset

        anchors.fill: parent
        anchors.margins: window.roomy ? Theme.wideMargin : Theme.margin
        anchors.rightMargin: anchors.margins + sidebar.width

        GroupHeader {
            id: header

            width: parent.width
            height: Theme.iconSize + Theme.gap
            owner: window.owner
            radio: window.model.radio
        }
        FloorCard {
            id: card

            objectName: "card"
            y: header.height + window.gap
            width: parent.width
            height: Math.round(104 * window.zoom)
            look: floorLook
            zoom: window.zoom
        }
        PttButton {
            id: ptt

            objectName: "ptt"
            anchors.bottom: parent.bottom
            width: parent.width
            height: window.wide ? parent.height - card.y - card.height - window.gap : Math.round(parent.height * 0.29)
            radio: window.model.radio
            look: floorLook
            zoom: window.zoom
        }
    }
    Item {
        id: slot

        x: window.wide ? sidebar.x + Theme.wideMargin : handset.x
        y: handset.y + (window.wide ? 0 : card.y + card.height + window.gap)
        width: window.wide ? sidebar.width - 2 * Theme.wideMargin : handset.width
        height: window.wide ? handset.height : handset.y + ptt.y - window.gap - y
    }
}
