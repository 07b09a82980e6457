pragma ComponentBehavior: Bound
import QtQuick
import Talkaround

// The page that is shown, and the tabs, or on a page within a page the way back.
FocusScope {
    id: pages

    required property Navigator nav
    required property bool barOnTop
    readonly property string name: nav.page
    readonly property HealthModel health: nav.handset.health

    function load(): void {
        page.setSource(name.charAt(0).toUpperCase() + name.slice(1) + "Page.qml", { "nav": nav });
    }

    onNameChanged: load()
    Component.onCompleted: load()

    Loader {
        id: page

        objectName: "page"
        y: pages.barOnTop ? bar.height + Theme.margin : 0
        width: parent.width
        height: parent.height - bar.height - (pages.barOnTop ? Theme.margin : Theme.gap)
        focus: true
    }
    ButtonRow {
        id: bar

        y: pages.barOnTop ? 0 : parent.height - height
        width: parent.width
        height: Theme.touchTarget
        visible: pages.nav.trail.length === 1

        Repeater {
            model: [["talk", qsTr("Talk"), Icons.radio],
                pages.nav.handset.command.commands ? ["board", qsTr("Board"), Icons.board] : ["crew", qsTr("Crew"), Icons.person],
                    ["messages", qsTr("Messages"), Icons.message], ["more", qsTr("More"), Icons.more]]

            TileButton {
                required property var modelData
                readonly property int news: modelData[0] === "messages" ? pages.nav.handset.history.unread : 0

                objectName: modelData[0]
                symbol: modelData[2]
                text: modelData[1]
                detail: news > 0 ? qsTr("%L1 new").arg(news) : ""
                lit: pages.name === modelData[0]
                tint: news > 0 && !lit ? Theme.caution : "transparent"
                Accessible.role: Accessible.PageTab
                Accessible.selected: lit
                onClicked: pages.nav.start(modelData[0])
            }
        }
    }
    BackBar {
        anchors.fill: bar
        visible: !bar.visible
        title: (page.item as HandsetPage)?.title ?? ""
        onBack: pages.nav.back()
    }
    // Touches pass through it.
    Band {
        objectName: "remark"
        y: page.y + (pages.name === "compose" ? 0 : page.height - height)
        width: parent.width
        text: pages.health.remark
        symbol: Icons.message
        border.width: 2
        border.color: Theme.ink
    }
}
