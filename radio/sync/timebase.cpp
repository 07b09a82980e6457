#include "radio/sync/timebase.hpp"

#include <algorithm>

namespace talkaround::radio {
namespace {

// An Instant is rounded to a microsecond, and a subframe must have started at its own start_of().
constexpr Seconds rounding{0.6e-6};

std::int64_t whole(double count) {
    const auto truncated = static_cast<std::int64_t>(count);
    return truncated - (count < static_cast<double>(truncated) ? 1 : 0);
}

}  // namespace

Beat::Beat(Seconds start, double frequency, std::int64_t count, double tuned)
    : timing{start, frequency, -frequency / (tuned + frequency)},
      number(static_cast<int>((count % numbers + numbers) % numbers)),
      carrier(tuned) {}

Beat Beat::after(std::int64_t periods) const {
    return {timing.after(periods * sync_period).start, timing.frequency, number + periods, carrier};
}

Beat Beat::next(Seconds time) const {
    return after(whole((time - timing.start) / (period * (1 + timing.drift))) + 1);
}

const Timebase& Timebase::nominal() {
    static const Timebase timebase = [] {
        Timebase perfect{Oscillator{}};
        perfect.start({});
        return perfect;
    }();
    return timebase;
}

void Timebase::start(const Beat& beat) {
    running_ = true;
    present_ = {0, beat};
}

void Timebase::shift(Subframe period, const Beat& target) {
    former_ = {period, beat_of(period)};
    present_ = {period + sync_period, target.next(former_.beat.timing.start)};
    resume_ = present_.period;
    cut_ = std::min(former_.subframe_at(present_.beat.timing.start), resume_);
}

Beat Timebase::beat_of(Subframe period) const {
    const Stretch& stretch = stretch_of(period);
    return stretch.beat.after((period - stretch.period) / sync_period);
}

Instant Timebase::start_of(Subframe subframe) const {
    return oscillator_.instant(timing_of(exists(subframe) ? subframe : resume_).start);
}

Subframe Timebase::subframe_at(Instant now) const {
    const Seconds time = oscillator_.reading(now) + rounding;
    const Subframe subframe = present_.subframe_at(time);
    return subframe >= resume_ ? subframe : std::min(former_.subframe_at(time), cut_ - 1);
}

Subframe Timebase::Stretch::subframe_at(Seconds time) const {
    return period + whole(in_subframes(time - beat.timing.start) * (1 / (1 + beat.timing.drift)));
}

}  // namespace talkaround::radio
