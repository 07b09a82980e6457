#pragma once

#include <vector>

#include "radio/sync/timing.hpp"

namespace talkaround::radio {

/// When a radio's own bursts are on the air, by its device's clock. The guard symbol is not part of a burst, so
/// neighbouring subframes lie 71 us clear of each other, and neither rounding nor steering makes them overlap.
class HalfDuplex {
public:
    /// Takes the air for a burst, unless it would overlap one that was committed earlier.
    bool commit(Seconds start);

    /// Whether a burst that starts then overlaps one of the radio's own.
    bool deaf_to(Seconds start) const { return end_ > start && deaf_throughout(start, start); }

    /// Whether one of the radio's own bursts overlaps all that start between these times.
    bool deaf_throughout(Seconds from, Seconds until) const;

    /// Whether one of the radio's own bursts is on the air at any time between these.
    bool sends_between(Seconds from, Seconds until) const;

private:
    std::vector<Seconds> starts_;   ///< Of the latest, in rising order.
    Seconds end_ = Seconds::min();  ///< Of the last of them.
};

}  // namespace talkaround::radio
