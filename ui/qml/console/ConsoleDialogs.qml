import QtQuick
import QtQuick.Dialogs
import QtQuick.Layouts
import QtQuick.Templates as T
import Talkaround

// Asks for files, and before anything is lost.
Item {
    id: dialogs

    required property ConsoleModel trainer
    readonly property bool live: trainer.stage === ConsoleModel.Live
    // "open", "save", "report", "retelling", or the name of a form's field.
    property string purpose
    readonly property bool writes: purpose === "save" || purpose === "report" || purpose === "retelling"
    // What to do once the question is answered.
    property var sequel: null

    function ask(what: string): void {
        purpose = what;
        files.open();
    }

    function save(): void {
        if (trainer.named)
            trainer.saveWanted("");
        else
            ask("save");
    }

    function afterSaving(action: var): void {
        sequel = action;
        if (trainer.modified)
            question.open();
        else
            goOn();
    }

    function afterEnding(action: var): void {
        sequel = action;
        question.open();
    }

    function goOn(): void {
        const action = sequel;
        sequel = null;
        if (action)
            action();
    }

    function take(file: string): void {
        if (purpose === "open")
            trainer.openWanted(file);
        else if (purpose === "save")
            trainer.saveWanted(file);
        else if (purpose === "report")
            trainer.reportCopyWanted(file);
        else if (purpose === "retelling")
            trainer.retellingWanted(file);
        else
            trainer.editWanted(purpose, file);
    }

    function answer(yes: bool): void {
        question.close();
        if (live) {
            trainer.endWanted();
            goOn();
        } else if (yes) {
            save();
        } else {
            trainer.discardWanted();
            goOn();
        }
    }

    Connections {
        function onSaved(): void {
            dialogs.goOn();
        }

        target: dialogs.trainer
    }
    FileDialog {
        id: files

        currentFolder: dialogs.trainer.folder
        fileMode: dialogs.writes ? FileDialog.SaveFile : FileDialog.OpenFile
        nameFilters: [dialogs.purpose === "open" ? qsTr("Scenarios and records (*.toml *.jsonl)")
                    : dialogs.purpose === "report" ? qsTr("Reports (*.html)") : dialogs.writes ? qsTr("Scenarios (*.toml)")
                    : dialogs.purpose === "say" ? qsTr("Sound (*.wav *.flac)")
                    : dialogs.purpose === "file" ? qsTr("All files (*)") : qsTr("Pictures (*.png *.jpg *.jpeg)")]
        onAccepted: dialogs.take(dialogs.trainer.pathOf(selectedFile))
        onRejected: dialogs.sequel = null
    }
    T.Popup {
        id: question

        x: (dialogs.width - width) / 2
        y: dialogs.height / 3
        width: 440
        height: column.implicitHeight + 2 * padding
        padding: 2 * Theme.margin
        modal: true
        focus: true
        closePolicy: T.Popup.NoAutoClose
        T.Overlay.modal: Rectangle {
            color: Theme.veil
        }

        background: FieldFrame {
            focused: false
            color: Theme.panel
        }

        ColumnLayout {
            id: column

            width: question.availableWidth
            spacing: 2 * Theme.margin

            Paragraph {
                text: dialogs.live ? qsTr("End the exercise and write the report? It cannot go on afterwards.") : qsTr("Save the changes to the plan?")
            }
            ButtonRow {
                SmallButton {
                    objectName: "cancel"
                    Layout.fillWidth: true
                    text: qsTr("Cancel")
                    onClicked: {
                        dialogs.sequel = null;
                        question.close();
                    }
                }
                SmallButton {
                    objectName: "no"
                    Layout.fillWidth: true
                    visible: !dialogs.live
                    text: qsTr("Discard")
                    onClicked: dialogs.answer(false)
                }
                SmallButton {
                    objectName: "yes"
                    Layout.fillWidth: true
                    lit: true
                    text: dialogs.live ? qsTr("End") : qsTr("Save")
                    onClicked: dialogs.answer(true)
                }
            }
        }
    }
}
