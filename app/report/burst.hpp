#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/event.hpp"

namespace talkaround::app {

/// One press of the button and what came of it. A time is `never` until that thing happens.
struct Burst {
    std::optional<std::size_t> number;  ///< Counts all units' presses from 0. None for a grant that had no press.
    Audience audience;
    Urgency urgency = Urgency::normal;
    Instant pressed;
    Instant granted = never;
    Instant ceased = never;
    Instant released = never;
    bool waited = false;  ///< In a queue, or for an answer.
    std::optional<DenyReason> denied;
    CeaseReason ending = CeaseReason::released;
    std::string overridden_by;

    bool on_air() const { return granted != never && ceased == never; }
};

/// Rebuilds bursts from events. It holds at most two for each unit, and ignores an event that fits neither.
class BurstTracker {
public:
    /// Gives the bursts that the event changed, the newest last. `now` never goes back.
    std::vector<Burst> observe(const Event& event, Instant now);

private:
    /// A unit can press again while the end of its last burst is still going out.
    struct Unit {
        std::optional<Burst> asking;  ///< The last press, until it is granted.
        std::optional<Burst> granted;
    };

    std::map<std::string, Unit> units_;
    std::size_t presses_ = 0;
};

}  // namespace talkaround::app
