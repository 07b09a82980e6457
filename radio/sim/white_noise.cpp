#include "radio/sim/white_noise.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace talkaround::radio {
namespace {

// Looking up equally likely levels is many times quicker than Box-Muller. They reach 3.7 standard deviations, and a
// receiver's FFT, which sums a hundred samples or more, restores the tails.
constexpr std::size_t level_count = 4096;
using Levels = std::array<float, level_count>;

// Each run of samples has its own stream, so that a read may start anywhere.
constexpr std::size_t run_size = 128;

// Of one axis of complex noise of power 1, whose distribution is erfc(-level) / 2.
Levels make_levels() {
    Levels levels{};
    for (std::size_t i = 0; i < level_count; ++i) {
        const double share_below = (static_cast<double>(i) + 0.5) / level_count;
        double level = 0;
        for (double step = 2; step > 1e-7; step /= 2) {
            level += std::erfc(-level) / 2 < share_below ? step : -step;
        }
        levels[i] = static_cast<float>(level);
    }
    return levels;
}

}  // namespace

WhiteNoise::WhiteNoise(Random random, double power)
    : random_(random), amplitude_(static_cast<float>(std::sqrt(power))) {}

void WhiteNoise::fill(SampleTime start, std::span<Sample> samples) const {
    static const Levels levels = make_levels();
    const auto sample_of = [amplitude = amplitude_](std::uint64_t bits) {
        return Sample(levels[bits % level_count], levels[(bits >> 16U) % level_count]) * amplitude;
    };
    std::array<Sample, run_size> spare;
    for (auto time = static_cast<std::uint64_t>(start); !samples.empty();) {
        const std::size_t count = std::min<std::size_t>(run_size - time % run_size, samples.size());
        Sample* const run = count == run_size ? samples.data() : spare.data();
        Random stream = random_.fork(time / run_size);
        for (std::size_t i = 0; i < run_size; i += 2) {
            const std::uint64_t bits = stream.next();
            run[i] = sample_of(bits);
            run[i + 1] = sample_of(bits >> 32U);
        }
        if (count < run_size) {
            std::copy_n(&spare[time % run_size], count, samples.begin());
        }
        samples = samples.subspan(count);
        time += count;
    }
}

}  // namespace talkaround::radio
