#pragma once

#include <span>
#include <vector>

#include "radio/phy/half_duplex.hpp"
#include "radio/phy/modulation/sc_fdma.hpp"
#include "radio/phy/phy.hpp"

namespace talkaround::radio {

/// Measures energy against the receiver's own noise, which it learns from guard symbols: no aligned radio sends there.
class LevelMeter {
public:
    /// The device and the record of the radio's own bursts outlive this.
    LevelMeter(Bandwidth bandwidth, Device& device, const HalfDuplex& half_duplex)
        : bandwidth_(bandwidth), device_(device), half_duplex_(half_duplex) {}

    /// Sets the levels and the floor of `sensed`. The subframe starts at `start`, and has been read into `received`.
    void measure(Subframe subframe, Seconds start, ScFdmaDemodulator& received, std::span<const PrbRange> ranges,
                 Sensed& sensed);

    void forget_noise(float least) {
        guards_.clear();
        least_noise_ = least;
    }

private:
    struct Guard {
        Subframe subframe = 0;
        float power = 0;
    };

    void note_guard(Subframe subframe, Seconds start);
    float thermal_noise() const;

    Bandwidth bandwidth_;
    Device& device_;
    const HalfDuplex& half_duplex_;
    std::vector<Guard> guards_;  ///< The latest to be measured last.
    float least_noise_ = 0;
    Samples quiet_;
};

}  // namespace talkaround::radio
