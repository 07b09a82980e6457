#pragma once

#include <QTemporaryDir>
#include <stdexcept>

#include "app/gui/folders.hpp"

namespace talkaround::app {

/// For the history of a radio that is not a real one. It goes with this.
class ScratchFolder {
public:
    ScratchFolder() {
        if (!folder_.isValid()) {
            throw std::runtime_error("cannot make a temporary folder: " + folder_.errorString().toStdString());
        }
    }

    Path path() const { return path_of(folder_.path()); }

private:
    QTemporaryDir folder_;
};

}  // namespace talkaround::app
