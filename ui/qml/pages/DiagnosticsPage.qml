pragma ComponentBehavior: Bound
import QtQuick
import QtQuick.Layouts
import Talkaround

HandsetPage {
    id: page

    readonly property DiagnosticsModel diagnostics: handset.diagnostics

    title: qsTr("Diagnostics")
    Component.onCompleted: diagnostics.watched = true
    Component.onDestruction: diagnostics.watched = false

    Scroller {
        activeFocusOnTab: true

        Heading {
            Layout.topMargin: 0
            text: page.diagnostics.blocks > 0 ? qsTr("80 ms across, %L1 resource blocks up").arg(page.diagnostics.blocks)
                                              : qsTr("This link has no time-frequency grid")
        }
        Rectangle {
            Layout.fillWidth: true
            Layout.preferredHeight: 130
            visible: page.diagnostics.blocks > 0
            color: Theme.background
            border.color: Theme.faintText
            Accessible.role: Accessible.Chart
            Accessible.name: qsTr("Time-frequency grid")

            CarrierGrid {
                objectName: "grid"
                anchors.fill: parent
                anchors.margins: 1
                model: page.diagnostics
                lines: Theme.controlDown
                colors: Theme.gridColors
            }
        }
        Flow {
            Layout.fillWidth: true
            Layout.bottomMargin: Theme.gap
            visible: page.diagnostics.blocks > 0
            spacing: Theme.gap

            Repeater {
                model: [qsTr("Energy"), qsTr("Collision"), qsTr("Beacon"), qsTr("Control"), qsTr("Data"), qsTr("Sent")]

                Caption {
                    id: use

                    required property int index
                    required property string modelData

                    leftPadding: Theme.bodyFont
                    rightPadding: Theme.gap
                    text: modelData
                    font.pixelSize: Theme.smallFont

                    Rectangle {
                        anchors.verticalCenter: parent.verticalCenter
                        width: Theme.margin
                        height: width
                        color: Theme.gridColors[use.index]
                    }
                }
            }
        }
        Repeater {
            model: page.diagnostics.figures

            Fact {
                required property string key

                name: key
            }
        }
    }
}
