#pragma once

#include <functional>
#include <memory>
#include <string>

#include "core/data/content.hpp"

class QObject;

namespace talkaround::app {

/// Passes on the device's position from Qt Positioning, while Qt's event loop runs.
class PositionFeed {
public:
    /// `source` is a plugin's name, with `nmea:WHERE` for that plugin's source; "none"; or empty for the system's, if
    /// it has one. Throws std::runtime_error if one that is named cannot be opened.
    PositionFeed(const std::string& source, std::function<void(GeoPosition)> on_fix);
    ~PositionFeed();

private:
    std::unique_ptr<QObject> source_;
};

}  // namespace talkaround::app
