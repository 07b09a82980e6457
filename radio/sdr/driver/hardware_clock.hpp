#pragma once

#include <cstdint>

#include "radio/sdr/driver/lane.hpp"

namespace talkaround::radio::driver {

/// Counts a device's samples. Unlike its timestamps, it never jumps.
using Tick = std::int64_t;

/// A device's oscillator, and the time register that labels its samples.
class HardwareClock {
public:
    HardwareClock(AirTime now, AirTime reading, double ppm);

    [[nodiscard]] double rate() const { return rate_; }
    void set_rate(double rate) { rate_ = rate; }

    /// How many of its seconds pass in a true one.
    [[nodiscard]] double pace() const { return pace_; }
    void set_error(AirTime now, double ppm);

    [[nodiscard]] Tick tick_at(AirTime time) const;
    [[nodiscard]] AirTime time_of(Tick tick) const;
    [[nodiscard]] Tick ticks_in(AirTime span) const;

    /// Makes the register read `stamp` at `when`, which is now or later.
    void set(AirTime now, AirTime when, long long stamp);

    /// The first tick that the latest setting labels.
    [[nodiscard]] Tick set_at() const { return tick_at(set_at_); }

    /// In nanoseconds.
    [[nodiscard]] long long stamp_of(Tick tick) const;
    [[nodiscard]] Tick tick_of(long long stamp, Tick now) const;

private:
    [[nodiscard]] AirTime counted_at(AirTime time) const;
    [[nodiscard]] Tick offset_at(Tick tick) const;

    double rate_ = 1.92e6;
    double pace_ = 1;
    AirTime anchor_{};
    AirTime counted_at_anchor_{};
    AirTime set_at_{};
    AirTime offset_{};
    AirTime offset_before_{};
};

}  // namespace talkaround::radio::driver
