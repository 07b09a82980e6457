import QtQuick
import Talkaround

// A rounded rectangle. The software renderer pieces a plain one together, and the seams show when it is enlarged; one
// with a gradient it draws whole.
Rectangle {
    id: plate

    radius: Theme.radius

    gradient: Gradient {
        GradientStop {
            position: 0
            color: plate.color
        }
        GradientStop {
            position: 1
            color: plate.color
        }
    }
}
