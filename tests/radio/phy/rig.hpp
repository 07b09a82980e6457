#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "core/basic/decibels.hpp"
#include "core/basic/random.hpp"
#include "radio/phy/iq_phy.hpp"
#include "radio/phy/numerology.hpp"
#include "radio/sim/fading.hpp"
#include "radio/sim/white_noise.hpp"

// A signal generator wired to a receiver, for the tests and the benchmarks.

namespace talkaround::radio {

/// Holds one subframe, whatever the time.
struct Tape final : Device {
    void write(SampleTime /*start*/, std::span<const Sample> burst) override {
        samples.assign(burst.begin(), burst.end());
    }

    /// A short read gives the end of the subframe.
    void read(SampleTime /*start*/, std::span<Sample> seen) override {
        std::ranges::copy(std::span(samples).last(std::min(samples.size(), seen.size())), seen.begin());
        ++reads;
    }

    std::vector<Sample> samples;
    int reads = 0;
};

inline std::vector<Sample> waveform_of(Bandwidth bandwidth, const Transmission& transmission) {
    Tape tape;
    IqPhy(bandwidth, tape).transmit(0, transmission);
    return tape.samples;
}

inline Bytes random_block(const DataFormat& format, Random& random) {
    Bytes block(transport_block_bytes(format.mcs, format.prbs.count));
    std::ranges::generate(block, [&] { return static_cast<std::uint8_t>(random.next()); });
    return block;
}

/// The burst through a delay line whose taps change linearly over each seventh of a subframe.
inline std::vector<Sample> faded(std::span<const Sample> burst, const Fading& fading, Bandwidth bandwidth,
                                 Subframe now) {
    const auto taps = fading.taps();
    const std::size_t piece = samples_per_subframe(bandwidth) / 7;
    const auto gains_at = [&](std::size_t sample) {
        const double offset = static_cast<double>(sample) / static_cast<double>(sample_rate(bandwidth));
        return fading.gains(0, 1, std::chrono::milliseconds(now) + std::chrono::duration<double>(offset));
    };
    std::vector<Sample> sum(burst.size() + taps.back().delay);
    Fading::Gains to = gains_at(0);
    for (std::size_t first = 0; first < burst.size(); first += piece) {
        const Fading::Gains from = std::exchange(to, gains_at(first + piece));
        for (std::size_t tap = 0; tap < taps.size(); ++tap) {
            const Sample slope = (to[tap] - from[tap]) / static_cast<float>(piece);
            Sample gain = from[tap];
            for (std::size_t i = first; i < std::min(first + piece, burst.size()); ++i, gain += slope) {
                sum[i + taps[tap].delay] += burst[i] * gain;
            }
        }
    }
    return sum;
}

/// One path from a sender.
struct Ray {
    Db snr{20};                      ///< Per occupied resource element.
    double delay = 0;                ///< In seconds, negative if early; rounded to samples.
    double frequency = 0;            ///< Offset in Hz.
    const Fading* fading = nullptr;  ///< Makes the path a cluster of echoes, and `snr` their mean.
};

class Rig {
public:
    explicit Rig(Bandwidth carrier) : bandwidth(carrier), receiver(carrier, antenna) { wait(1); }

    /// Adds a transmission to the current subframe.
    void send(const Transmission& transmission, Ray ray = {}) {
        const auto* data = std::get_if<DataTransmission>(&transmission);
        const auto width = static_cast<double>(data ? subcarrier_count(data->format.prbs) : subcarriers_per_prb);
        const auto rate = static_cast<double>(sample_rate(bandwidth));
        const double power = ray.snr.ratio() * width * subcarrier_spacing / rate;
        const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * ray.frequency / rate);
        std::complex<double> gain = std::polar(std::sqrt(power), 2 * std::numbers::pi * random.uniform());
        SampleTime time = std::lround(ray.delay * rate);
        std::vector<Sample> burst = waveform_of(bandwidth, transmission);
        if (ray.fading != nullptr && ray.fading->fades()) {
            burst = faded(burst, *ray.fading, bandwidth, now);
        }
        for (const Sample sample : burst) {
            if (time >= 0) {
                antenna.samples.at(time) += sample * Sample(gain);
            }
            ++time;
            gain *= turn;
        }
    }

    /// Moves on to a subframe of fresh noise, of power 1.
    void wait(Subframe subframes) {
        now += subframes;
        antenna.samples.resize(samples_per_subframe(bandwidth));
        noise.fill(now * samples_per_subframe(bandwidth), antenna.samples);
    }

    /// Ends the current subframe.
    Reception hear(const Search& search) {
        Reception reception = receiver.receive(now, search);
        wait(1);
        return reception;
    }

    std::vector<Sci> hear(const ControlCandidate& candidate) {
        std::vector<Sci> found;
        for (const DecodedControl& decoded : hear(Search{.control = {&candidate, 1}}).control) {
            found.push_back(decoded.sci);
        }
        return found;
    }

    std::vector<Bytes> hear(const DataFormat& format) {
        const DataCandidate candidate{0, format};
        std::vector<Bytes> found;
        for (const DecodedData& decoded : hear(Search{.data = {&candidate, 1}}).data) {
            found.push_back(decoded.block);
        }
        return found;
    }

    /// Whether a random block gets through in its first `repeats` transmissions.
    bool carries(DataFormat format, int repeats, Ray ray) {
        const Bytes block = random_block(format, random);
        for (format.repeat = 0; format.repeat < repeats; ++format.repeat, ++format.pool_subframe) {
            send(DataTransmission{format, block}, ray);
            if (hear(format) == std::vector<Bytes>{block}) {
                return true;
            }
        }
        return false;
    }

    /// Whether an SCI gets through in one or both of its transmissions.
    bool carries_sci(int transmissions, Ray ray) {
        const Sci sci{.prbs = {0, 6}, .trp = random.below(107), .destination = random.below<std::uint8_t>(255)};
        for (int i = 0; i < transmissions; ++i) {
            send(ControlTransmission{sci, 3 * i}, ray);
            if (hear(ControlCandidate{0, 3 * i, i == 1}) == std::vector{sci}) {
                return true;
            }
        }
        return false;
    }

    Bandwidth bandwidth;
    Random random{1};
    WhiteNoise noise{Random(2), 1};
    Subframe now = 0;
    Tape antenna;
    IqPhy receiver;
};

template <class Trial>
double failure_rate(int trials, Trial succeeds) {
    int failures = 0;
    for (int i = 0; i < trials; ++i) {
        failures += succeeds() ? 0 : 1;
    }
    return static_cast<double>(failures) / trials;
}

inline std::vector<ControlCandidate> every_prb(Bandwidth bandwidth) {
    std::vector<ControlCandidate> candidates(prb_count(bandwidth));
    for (int prb = 0; prb < prb_count(bandwidth); ++prb) {
        candidates[prb] = {.resource = prb, .prb = prb};
    }
    return candidates;
}

}  // namespace talkaround::radio
