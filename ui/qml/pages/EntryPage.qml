import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    readonly property var entry: handset.history.messages.chosen

    title: entry.heading ?? ""

    Scroller {
        activeFocusOnTab: true

        Image {
            objectName: "picture"
            Layout.fillWidth: true
            Layout.preferredHeight: implicitWidth > 1 ? page.width * implicitHeight / implicitWidth : 0
            source: page.entry.picture ?? ""
            sourceSize.width: 1280
            sourceSize.height: 1280
            fillMode: Image.PreserveAspectFit
            cache: false
            Accessible.role: Accessible.Graphic
            Accessible.name: page.entry.body ?? ""

            TapHandler {
                onTapped: page.nav.go("picture")
            }
        }
        ActionButton {
            objectName: "enlarge"
            visible: (page.entry.picture ?? "") !== ""
            symbol: Icons.scan
            text: qsTr("Look closer")
            onClicked: page.nav.go("picture")
        }

        Paragraph {
            text: page.entry.body ?? ""
        }
        Fact {
            name: qsTr("Time")
            value: page.entry.time ?? ""
        }
        Fact {
            name: qsTr("Delivery")
            value: page.entry.mark ?? ""
        }
        Fact {
            name: qsTr("Received by")
            value: page.entry.recipients ?? ""
        }
        ActionButton {
            objectName: "stop"
            visible: page.entry.underWay ?? false
            symbol: Icons.close
            text: qsTr("Stop sending")
            onClicked: page.handset.history.stopSending(page.entry.key)
        }
        ActionButton {
            objectName: "save"
            visible: page.entry.hasFile ?? false
            symbol: Icons.save
            text: qsTr("Save a copy")
            detail: qsTr("In Downloads, not encrypted")
            onClicked: page.handset.history.saveCopy(page.entry.key)
        }
    }
}
