#pragma once

#include <limits>
#include <optional>

#include "core/basic/sync_reference.hpp"
#include "radio/sync/oscillator.hpp"
#include "radio/sync/sighting.hpp"

namespace talkaround::radio {

/// A transmission is committed once it is this near: `transmit_lead`, a millisecond for a host that wakes late, and a
/// little for steering.
inline constexpr Duration commit_horizon = std::chrono::milliseconds{transmit_lead} + 1100us;

/// The start of one 40 ms period of somebody's timing, from which all the others follow.
struct Beat {
    /// The direct frame number wraps after this many periods.
    static constexpr int numbers = 256;
    static constexpr Seconds period = std::chrono::milliseconds{sync_period};

    Beat() = default;

    /// One crystal drives a radio's carrier and its samples, so the frequency, as a share of `tuned`, gives the drift.
    Beat(Seconds start, double frequency, std::int64_t count, double tuned);

    Beat after(std::int64_t periods) const;

    /// The first that starts later than `time`.
    Beat next(Seconds time) const;
    Beat nearest(Seconds time) const { return next(time - period / 2); }

    Timing timing;
    int number = 0;
    double carrier = carrier_frequency;  ///< Hz: what the receiver is tuned to.
};

/// Whose timing a radio keeps, and through how many radios: 0 for the source itself.
struct Lineage {
    SyncId source{};
    int hops = 0;

    friend bool operator==(Lineage, Lineage) = default;
};

/// Where a radio's subframes lie on its device's clock. Synchronisation sets it; the MAC and the PHY read it.
/// Subframes count from the first period that the radio knew, and periods start at multiples of 40 through any shift.
class Timebase {
public:
    /// Subframe 0 at sample 0 of a perfect clock that starts at time zero.
    static const Timebase& nominal();

    /// Not running until it is started.
    explicit Timebase(Oscillator oscillator) : oscillator_(oscillator) {}

    // The device's clock. Its error stays private: in a simulation that is a truth which no real radio has.
    Seconds reading(Instant at) const { return oscillator_.reading(at); }
    Instant instant_of(Seconds reading) const { return oscillator_.instant(reading); }
    double carrier() const { return oscillator_.carrier; }

    /// One that has not started, on the same device.
    Timebase another() const { return Timebase{oscillator_}; }
    bool running() const { return running_; }

    void start(const Beat& beat);

    /// Cuts short the period that starts with `period`, so that the next is on the target's timing. The subframes that
    /// no longer fit are left out. No subframe of that period may have been committed, nor an earlier shift be pending.
    void shift(Subframe period, const Beat& target);

    /// A small correction, which takes `beat` for the period that starts with `period`. No shift may be pending.
    void steer(Subframe period, const Beat& beat) { present_ = {period, beat}; }

    /// The first subframe after the last shift, which may be still to come.
    Subframe resumes_at() const { return resume_; }

    /// False for a subframe that a shift leaves out.
    bool exists(Subframe subframe) const { return subframe < cut_ || subframe >= resume_; }

    Timing timing_of(Subframe subframe) const {
        const Stretch& stretch = stretch_of(subframe);
        return stretch.beat.timing.after(subframe - stretch.period);
    }

    /// For the first subframe of a period.
    Beat beat_of(Subframe period) const;

    /// A subframe that is left out starts, and ends, when the next period starts.
    Instant start_of(Subframe subframe) const;

    /// The last one that has started.
    Subframe subframe_at(Instant now) const;

    std::optional<Lineage> lineage() const { return lineage_; }
    void set_lineage(Lineage lineage) { lineage_ = lineage; }

private:
    struct Stretch {
        Subframe period = 0;
        Beat beat;

        Subframe subframe_at(Seconds time) const;
    };

    const Stretch& stretch_of(Subframe subframe) const { return subframe < resume_ ? former_ : present_; }

    Oscillator oscillator_;
    bool running_ = false;
    std::optional<Lineage> lineage_;
    Stretch former_;
    Stretch present_;
    Subframe cut_ = std::numeric_limits<Subframe>::min();
    Subframe resume_ = std::numeric_limits<Subframe>::min();
};

}  // namespace talkaround::radio
