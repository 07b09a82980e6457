#pragma once

#include <algorithm>

#include "core/basic/time.hpp"

namespace talkaround::app {

/// Keeps the radios' time in step with the wall clock. After a stall it gives the time up rather than chase it.
class Pacer {
public:
    /// The loudspeaker's queue holds no more than this, so catching up on more would be in vain.
    static constexpr Duration longest_lag = 200ms;
    /// Requests are served between rounds, so a release never waits for more than one.
    static constexpr Duration longest_round = 20ms;

    /// The time up to which the radios, now at `played`, should run in this round.
    Instant goal(Duration wall, Instant played) {
        const Duration lag = wall - skipped_ - played.time_since_epoch();
        worst_lag_ = std::max(worst_lag_, lag);
        if (lag > longest_lag) {
            skipped_ += lag - longest_round;
        }
        return played + std::min(lag, longest_round);
    }

    /// The time on the wall clock at which the radios are due to reach `instant`.
    Duration due(Instant instant) const { return instant.time_since_epoch() + skipped_; }

    Duration skipped() const { return skipped_; }
    Duration worst_lag() const { return worst_lag_; }

private:
    Duration skipped_{};
    Duration worst_lag_{};
};

}  // namespace talkaround::app
