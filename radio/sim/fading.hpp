#pragma once

#include <array>
#include <chrono>
#include <complex>
#include <cstdint>
#include <span>
#include <vector>

#include "core/basic/random.hpp"
#include "radio/device.hpp"
#include "radio/phy/format.hpp"
#include "radio/sim/site.hpp"

namespace talkaround::radio {

/// The extended pedestrian, vehicular and typical urban channels, at 5, 70 and 300 Hz of Doppler.
enum class FadingProfile : std::uint8_t { none, epa, eva, etu };

/// A tapped delay line for each pair of radios: Rayleigh taps with the classical Doppler spectrum, of mean power 1
/// together. It is the same both ways and a function of time, so it keeps nothing for a pair.
class Fading {
public:
    static constexpr std::size_t most_taps = 9;

    /// One for each of taps().
    using Gains = std::array<Sample, most_taps>;

    /// The profile's echoes that fall on one sample.
    struct Tap {
        SampleTime delay = 0;
        double power = 0;
    };

    Fading(FadingProfile profile, Bandwidth bandwidth, Random random);

    /// If not, there is one tap, of gain 1.
    bool fades() const { return doppler_ > 0; }

    /// The greatest shift, in Hz.
    double doppler() const { return doppler_; }

    std::span<const Tap> taps() const { return taps_; }

    /// The root mean square, in samples.
    double delay_spread() const;

    Gains gains(RadioIndex one, RadioIndex other, std::chrono::duration<double> time) const;

    /// The power gain in the middle of a resource block.
    float response(const Gains& gains, int prb) const;

private:
    Random random_;
    double doppler_ = 0;  ///< Hz
    std::vector<Tap> taps_;
    std::vector<Gains> turns_;  ///< For each resource block, the phase that each tap's delay gives it.
};

}  // namespace talkaround::radio
