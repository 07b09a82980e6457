import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    property url chosen
    readonly property string name: nav.app.pathOf(chosen).split("/").pop()

    title: qsTr("To %1").arg(nav.addressee || handset.radio.group)

    FileList {
        objectName: "files"
        visible: page.name === ""
        app: page.nav.app
        // Kinds that are named here can be no profile or key.
        patterns: ["*.jpg", "*.jpeg", "*.png", "*.pdf", "*.txt", "*.csv", "*.gpx", "*.kml", "*.kmz", "*.geojson",
            "*.doc", "*.docx", "*.odt", "*.xls", "*.xlsx", "*.ods", "*.wav", "*.ogg", "*.mp3", "*.mp4"]
        onPicked: file => page.chosen = file
    }
    Image {
        Layout.fillWidth: true
        Layout.fillHeight: true
        visible: page.name !== ""
        source: /\.(png|jpe?g)$/i.test(page.name) ? page.chosen : ""
        sourceSize.width: 800
        sourceSize.height: 800
        fillMode: Image.PreserveAspectFit
        asynchronous: true
        autoTransform: true
    }
    ActionButton {
        objectName: "send"
        visible: page.name !== ""
        lit: true
        symbol: Icons.send
        text: qsTr("Send")
        detail: page.name
        onClicked: {
            page.handset.history.sendFile(page.chosen, page.nav.addressee);
            page.nav.start("messages");
        }
    }
}
