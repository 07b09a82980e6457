import QtQuick
import Talkaround

// Which page is shown, and what the pages have in common.
QtObject {
    required property AppModel app
    required property PttKey pttKey
    readonly property HandsetModel handset: app.handset
    property var trail: ["talk"]
    readonly property string page: trail[trail.length - 1]
    // By addressee. They outlast their page, so that looking at something else loses nothing.
    property var drafts: ({})
    readonly property string draftKey: "to " + addressee
    readonly property bool zeroised: handset.health.zeroised
    // Whom a message is for; empty for the selected group.
    readonly property string addressee: trail.includes("member") ? handset.crew.members.chosen.key ?? "" : ""

    function go(next: string): void {
        trail = trail.concat([next]);
    }

    function back(): void {
        trail = trail.length > 1 ? trail.slice(0, -1) : ["talk"];
    }

    function start(tab: string): void {
        trail = [tab];
    }

    onZeroisedChanged: drafts = {}
    onHandsetChanged: drafts = {}
}
