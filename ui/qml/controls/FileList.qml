pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Qt.labs.folderlistmodel
import Talkaround

// Picks a file with targets large enough for a glove.
ColumnLayout {
    id: list

    required property AppModel app
    property alias patterns: files.nameFilters
    property bool browsing: false
    property url origin

    signal picked(url file)

    function enter(folder: url): void {
        files.folder = folder;
        browsing = true;
    }

    spacing: Theme.gap

    FolderListModel {
        id: files

        folder: list.app.places[0]?.url ?? "file:///"
        showDirsFirst: true
        showOnlyReadable: true
        caseSensitive: false
    }
    Rows {
        visible: !list.browsing
        model: list.app.places

        delegate: ActionButton {
            required property var modelData

            width: ListView.view.width
            symbol: Icons.folder
            text: modelData.name
            onClicked: {
                list.origin = modelData.url;
                list.enter(modelData.url);
            }
        }
    }
    ActionButton {
        visible: list.browsing
        symbol: Icons.up
        text: list.app.pathOf(files.folder).split("/").pop() || "/"
        detail: qsTr("Tap to go up")
        lit: true
        onClicked: {
            list.browsing = list.app.pathOf(files.folder) !== list.app.pathOf(list.origin);
            if (list.browsing)
                files.folder = files.parentFolder;
        }
    }
    Rows {
        visible: list.browsing
        model: files
        whenEmpty: qsTr("Nothing suitable is here")

        delegate: ActionButton {
            required property string fileName
            required property url fileUrl
            required property bool fileIsDir

            width: ListView.view.width
            symbol: fileIsDir ? Icons.folder : Icons.file
            text: fileName
            onClicked: fileIsDir ? list.enter(fileUrl) : list.picked(fileUrl)
        }
    }
}
