import QtQuick
import Talkaround

HandsetPage {
    id: page

    function choose(file: string): void {
        settings.map = file;
        nav.back();
    }

    title: qsTr("An MBTiles file")

    FileList {
        app: page.nav.app
        patterns: ["*.mbtiles"]
        onPicked: file => page.choose(page.nav.app.pathOf(file))
    }

    ActionButton {
        visible: page.settings.map !== ""
        symbol: Icons.close
        text: qsTr("Use no map")
        onClicked: page.choose("")
    }
}
