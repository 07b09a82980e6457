#pragma once

#include <chrono>

#include "radio/phy/format.hpp"

namespace talkaround::radio {

/// On the receiver's sample clock, from its sample 0.
using Seconds = std::chrono::duration<double>;

/// These multiply where std::chrono would divide, which every radio of a scenario would wait for in every subframe.
constexpr Seconds seconds_of(Duration time) {
    return Seconds{static_cast<double>(time.count()) * 1e-6};
}

constexpr double in_subframes(Seconds time) {
    return time.count() * 1e3;
}

/// Where one of a source's subframes lies in the receiver's time and frequency.
struct Timing {
    Seconds start{};
    double frequency = 0;  ///< Hz by which the source's carrier is above the receiver's.
    double drift = 0;      ///< The share by which the source's subframes last longer than the receiver's.

    /// The same source's, so many subframes later or earlier.
    Timing after(Subframe subframes) const {
        return {start + seconds_of(std::chrono::milliseconds{subframes}) * (1 + drift), frequency, drift};
    }

    /// Where to read the subframe from. A demodulator bears a signal that is late by up to the cyclic prefix and none
    /// that is early, and both echoes and nearer senders can come before the middle of the source's energy.
    Timing with_lead() const { return {start - lead, frequency, drift}; }

    static constexpr Seconds lead{1.5e-6};
};

}  // namespace talkaround::radio
