import QtQuick
import Talkaround

HandsetPage {
    id: page

    property string first
    property bool differed: false

    title: qsTr("Screen lock")

    PinPad {
        prompt: page.first !== "" ? qsTr("The same again") : page.differed ? qsTr("They differed. Choose four digits.") : qsTr("Choose four digits")
        onEntered: pin => {
            const nav = page.nav;
            const agreed = pin === page.first;
            page.differed = page.first !== "";
            page.first = page.differed ? "" : pin;
            if (agreed) {
                nav.pin = pin;
                nav.locked = true;
                nav.back();
            }
        }
    }
}
