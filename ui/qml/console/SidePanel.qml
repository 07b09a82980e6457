pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

// The lists, and the form of what is selected.
Rectangle {
    id: panel

    required property ConsoleModel trainer
    property string tab: "injects"
    readonly property string selected: trainer.selected
    readonly property int stage: trainer.stage
    readonly property bool planning: stage === ConsoleModel.Planning
    readonly property bool showsForm: trainer.editable && tab === tabOf(selected)

    signal fileWanted(string name)

    function tabOf(key: string): string {
        return key.startsWith("unit/") ? "units" : key.startsWith("group/") ? "groups" : key.startsWith("step/") ? "injects" : "site";
    }

    function reveal(): void {
        const place = (list.model as RowList).placeOf(selected);
        if (place >= 0)
            list.positionViewAtIndex(place, ListView.Contain);
    }

    color: Theme.panel
    onSelectedChanged: {
        if (selected !== "" && (planning || selected.startsWith("step/")))
            tab = tabOf(selected);
        settling.restart();
    }
    onStageChanged: tab = stage === ConsoleModel.Live && trainer.seats.count > 0 ? "seats" : "injects"

    Timer {
        id: settling

        interval: 1
        onTriggered: panel.reveal()
    }
    ColumnLayout {
        anchors.fill: parent
        anchors.margins: Theme.margin
        spacing: Theme.gap

        ButtonRow {
            spacing: 4

            Repeater {
                model: [["units", qsTr("Units")], ["groups", qsTr("Groups")], ["site", qsTr("Site")],
                        ["injects", qsTr("Injects")], ["seats", qsTr("Trainees")]]

                SmallButton {
                    required property var modelData

                    objectName: modelData[0]
                    Layout.fillWidth: true
                    text: modelData[1]
                    lit: panel.tab === modelData[0]
                    Accessible.role: Accessible.PageTab
                    Accessible.selected: lit
                    onClicked: panel.tab = modelData[0]
                }
            }
        }
        Invitation {
            visible: panel.tab === "seats"
            trainer: panel.trainer
        }
        Rows {
            id: list

            Layout.preferredHeight: 200
            spacing: 3
            model: panel.tab === "units" ? panel.trainer.units : panel.tab === "groups" ? panel.trainer.groups
                 : panel.tab === "site" ? panel.trainer.site : panel.tab === "seats" ? panel.trainer.seats : panel.trainer.injects
            whenEmpty: panel.tab === "injects" ? qsTr("An inject is something that you make happen") : ""
            onHeightChanged: settling.restart()

            delegate: ListRow {
                trainer: panel.trainer
            }
        }
        ButtonRow {
            visible: panel.tab === "injects" ? panel.stage !== ConsoleModel.Replay : panel.planning && panel.tab !== "seats"

            SmallButton {
                objectName: "add"
                visible: panel.tab !== "injects"
                symbol: Icons.plus
                text: panel.tab === "units" ? qsTr("Add a unit") : panel.tab === "groups" ? qsTr("Add a group") : qsTr("Add network coverage")
                onClicked: panel.trainer.addWanted(panel.tab === "units" ? "unit" : panel.tab === "groups" ? "group" : "cell")
            }
            Picker {
                objectName: "add"
                visible: panel.tab === "injects"
                symbol: Icons.plus
                text: qsTr("Add an inject")
                choices: panel.trainer.injectKinds
                onPicked: verb => panel.trainer.addWanted(verb)
            }
            Item {
                Layout.fillWidth: true
            }
            SmallButton {
                objectName: "remove"
                visible: panel.showsForm && panel.trainer.removable
                symbol: Icons.erase
                text: qsTr("Remove")
                onClicked: panel.trainer.removeWanted()
            }
        }
        ButtonRow {
            visible: panel.showsForm

            Word {
                text: panel.trainer.formTitle
                Accessible.role: Accessible.Heading
            }
            SmallButton {
                symbol: Icons.close
                text: qsTr("Close the form")
                word: ""
                onClicked: panel.trainer.selectWanted("")
            }
        }
        Scroller {
            objectName: "form"
            Layout.fillHeight: false
            Layout.preferredHeight: Math.min(contentHeight, panel.height - 310)
            visible: panel.showsForm

            Repeater {
                model: panel.trainer.fields

                FormRow {
                    Layout.rightMargin: Theme.gap + 2
                    onEdited: (name, value) => panel.trainer.editWanted(name, value)
                    onFileWanted: name => panel.fileWanted(name)
                }
            }
        }
    }
}
