pragma ComponentBehavior: Bound

import QtQuick
import QtQuick.Layouts
import Talkaround

// Takes four digits.
ColumnLayout {
    id: pad

    required property string prompt
    property bool accepting: true
    property string digits
    // What is put inside it is its last button.
    default property alias more: grid.data

    signal entered(string pin)

    function add(digit: string): void {
        if (!accepting)
            return;
        digits += digit;
        if (digits.length === 4) {
            const pin = digits;
            digits = "";
            entered(pin);
        }
    }

    spacing: Theme.gap
    focus: visible
    Keys.onPressed: event => {
        event.accepted = /^[0-9]$/.test(event.text);
        if (event.accepted)
            add(event.text);
    }

    Word {
        Layout.fillHeight: true
        horizontalAlignment: Text.AlignHCenter
        text: pad.digits === "" ? pad.prompt : "●".repeat(pad.digits.length) + "○".repeat(4 - pad.digits.length)
    }

    GridLayout {
        id: grid

        Layout.fillHeight: false
        columns: 4
        rowSpacing: Theme.gap
        columnSpacing: Theme.gap

        Repeater {
            model: 10

            TouchButton {
                id: key

                required property int index

                objectName: "digit" + text
                Layout.preferredWidth: Theme.touchTarget
                enabled: pad.accepting
                text: String((index + 1) % 10)
                onClicked: pad.add(text)

                contentItem: Word {
                    horizontalAlignment: Text.AlignHCenter
                    text: key.text
                    font.pixelSize: Theme.headlineFont
                }
            }
        }

        TileButton {
            symbol: Icons.back
            text: qsTr("Clear")
            onClicked: pad.digits = ""
        }
    }
}
