#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "core/basic/bytes.hpp"
#include "core/basic/time.hpp"
#include "core/data/content.hpp"

namespace talkaround::app {

using WallTime = std::chrono::sys_time<std::chrono::milliseconds>;

/// A Cursor on Target event, as far as we use it. Its types are ATAK's.
struct CotEvent {
    static constexpr std::string_view unit_type = "a-f-G-U-C";   ///< A friendly unit on the ground.
    static constexpr std::string_view alert_type = "b-a-o-tbl";  ///< ATAK's "911 Alert".
    static constexpr std::string_view cancel_type = "b-a-o-can";
    static constexpr std::string_view alert_suffix = "-9-1-1";  ///< After the uid of the unit that has the alert.

    std::string uid;
    std::string type;
    std::string callsign;
    std::optional<GeoPosition> position;
    WallTime time;   ///< When it was made.
    WallTime start;  ///< From when it holds, and until when.
    WallTime stale;
    std::string remarks;  ///< Only written.
};

/// As XML, in one datagram.
std::string encode_cot(const CotEvent& event);

/// From XML, or from version 1 of the TAK protocol, which ATAK sends by default. A message of that protocol with no
/// event in it gives an empty one. The callsign is made printable, and is cut short if it is long.
std::optional<CotEvent> decode_cot(ByteView datagram);

}  // namespace talkaround::app
