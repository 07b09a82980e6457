#pragma once

#include <limits>
#include <vector>

#include "radio/mac/send_queue.hpp"
#include "radio/phy/format.hpp"

namespace talkaround::radio {

/// The subframe of the next report, when none is due.
inline constexpr Subframe no_report = std::numeric_limits<Subframe>::max();

/// Turns a send queue's news into what a link reports of its frames.
class ProgressReporter {
public:
    /// Frames that have been completed since the last call will be aired at the start of `aired`.
    void collect(SendQueue& queue, Subframe aired);

    /// Appends what has become of frames by the start of subframe `now`.
    void report(Subframe now, std::vector<FrameProgress>& progress);

    /// The subframe at whose start there is next something to report.
    Subframe next_report(const SendQueue& queue) const;

    std::uint64_t dropped() const { return dropped_; }

private:
    struct Due {
        FrameProgress progress;
        Subframe at = 0;
    };

    std::vector<Due> due_;
    std::uint64_t dropped_ = 0;
};

}  // namespace talkaround::radio
