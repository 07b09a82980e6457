#pragma once

#include <array>
#include <chrono>
#include <complex>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/basic/random.hpp"
#include "radio/device.hpp"
#include "radio/phy/format.hpp"
#include "radio/sim/site.hpp"

namespace talkaround::radio {

/// The extended pedestrian, vehicular and typical urban channels, at 5, 70 and 300 Hz of Doppler.
enum class FadingProfile : std::uint8_t { none, epa, eva, etu };

/// The envelope correlation of a handheld's two antennas. docs/design/model.md has the sources.
inline constexpr double handheld_correlation = 0.3;

/// Which of a receiver's antennas.
enum class Branch : std::uint8_t { first, second };

/// A tapped delay line for each pair of radios: Rayleigh taps with the classical Doppler spectrum, of mean power 1
/// together. It is the same both ways and a function of time, so it keeps nothing for a pair.
class Fading {
public:
    static constexpr std::size_t most_taps = 9;

    /// One for each of taps().
    using Gains = std::array<Sample, most_taps>;

    /// From one sender to all the antennas of one receiver.
    struct Channel {
        Channel(const Fading& fading, RadioIndex sender, RadioIndex receiver, Seconds time, int antennas);

        Gains first;
        std::optional<Gains> second;
    };

    /// The profile's echoes that fall on one sample.
    struct Tap {
        SampleTime delay = 0;
        double power = 0;
    };

    Fading(FadingProfile profile, Bandwidth bandwidth, Random random, double correlation = handheld_correlation);

    /// Of the powers at a receiver's two antennas, from 0 to 1. Without fading both have the same signal.
    double correlation() const { return fades() ? correlation_ : 1; }

    /// If not, there is one tap, of gain 1.
    bool fades() const { return doppler_ > 0; }

    /// The greatest shift, in Hz.
    double doppler() const { return doppler_; }

    std::span<const Tap> taps() const { return taps_; }

    /// The root mean square, in samples.
    double delay_spread() const;

    /// To a second antenna the gains are partly those to the first, and are not the same both ways.
    Gains gains(RadioIndex sender, RadioIndex receiver, Seconds time, Branch branch = Branch::first) const;

    Channel channel(RadioIndex sender, RadioIndex receiver, Seconds time, int antennas) const {
        return {*this, sender, receiver, time, antennas};
    }

    /// The power gain in the middle of a resource block.
    float response(const Gains& gains, int prb) const;

    /// The mean of that over the antennas.
    float response(const Channel& channel, int prb) const {
        const float first = response(channel.first, prb);
        return channel.second ? (first + response(*channel.second, prb)) / 2 : first;
    }

private:
    Gains sum_waves(Random waves, Seconds time) const;
    Gains beside(const Gains& first, RadioIndex sender, RadioIndex receiver, Seconds time) const;

    Random random_;
    double correlation_;
    double doppler_ = 0;  ///< Hz
    std::vector<Tap> taps_;
    std::vector<Gains> turns_;  ///< For each resource block, the phase that each tap's delay gives it.
};

}  // namespace talkaround::radio
