#include "radio/sdr/conditioner.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "radio/phy/numerology.hpp"

namespace talkaround::radio {
namespace {

// A transmitter rings on for a while. Both leave alone the part of the guard symbol in which noise is measured.
constexpr Seconds blank_before{4e-6};
constexpr Seconds blank_after{20e-6};

// Long against a symbol, so that the notch is a few hertz wide and takes nothing of the subcarriers beside it.
constexpr Seconds offset_memory{0.1};
constexpr Seconds mean_memory{0.2};

// The top step of an 8-bit converter is a little under 1.
constexpr float full_scale = 0.98F;

// Fewer samples say too little of their own mean and spread.
constexpr std::size_t shortest_measured = 64;

struct Moments {
    Sample mean;
    float variance = 0;
    float largest = 0;
};

// About `centre`, or a large offset would leave no digits for the noise.
Moments moments_of(std::span<const Sample> block, Sample centre) {
    constexpr std::size_t lanes = 8;
    const auto* const values = reinterpret_cast<const float*>(block.data());
    const std::size_t count = 2 * block.size() / lanes * lanes;
    // The compiler does not vectorise a greatest value by itself.
    using Four = float __attribute__((vector_size(16)));
    const Four centres{centre.real(), centre.imag(), centre.real(), centre.imag()};
    std::array<Four, 2> sums{};
    std::array<Four, 2> squares{};
    std::array<Four, 2> peaks{};
    for (std::size_t first = 0; first < count; first += lanes) {
        for (std::size_t half = 0; half < 2; ++half) {
            Four value;
            std::memcpy(&value, values + first + 4 * half, sizeof value);
            const Four apart = value - centres;
            const Four power = value * value;
            sums[half] += apart;
            squares[half] += apart * apart;
            peaks[half] = peaks[half] > power ? peaks[half] : power;
        }
    }
    const Four sum = sums[0] + sums[1];
    const Four square = squares[0] + squares[1];
    const Four peak = peaks[0] > peaks[1] ? peaks[0] : peaks[1];
    const float samples = static_cast<float>(count) / 2;
    const Sample shift = Sample{sum[0] + sum[2], sum[1] + sum[3]} / samples;
    return {centre + shift, (square[0] + square[1] + square[2] + square[3]) / samples - std::norm(shift),
            std::sqrt(std::max({peak[0], peak[1], peak[2], peak[3]}))};
}

}  // namespace

Conditioner::Conditioner(double rate)
    : rate_(rate), blanked_(std::llround((blank_before + burst_length + blank_after).count() * rate)) {
    for (auto& burst : bursts_) {
        burst = -blanked_;
    }
}

bool Conditioner::process(SampleTime start, std::span<Sample> block) {
    const float scale = scale_;
    if (scale != std::exchange(last_scale_, scale)) {
        // The offset follows the gain.
        offset_weight_ = 0;
    }
    const SampleTime end = start + std::ssize(block);
    bool clipped = false;
    // In turn, a stretch that is the others' and one that is ours.
    for (SampleTime time = start; time < end;) {
        SampleTime ours = end;
        for (const SampleTime burst : bursts_) {
            ours = burst + blanked_ > time ? std::min(ours, burst) : ours;
        }
        const std::span<Sample> heard = block.subspan(time - start, std::max(ours, time) - time);
        clipped = measure(heard) || clipped;
        for (const Sample offset = offset_; Sample & sample : heard) {
            sample = (sample - offset) * scale;
        }
        const SampleTime until = std::min(ours + blanked_, end);
        std::fill(heard.end(), block.begin() + (until - start), Sample{});
        time = until;
    }
    return clipped;
}

bool Conditioner::measure(std::span<Sample> block) {
    if (block.size() < shortest_measured) {
        return false;
    }
    const auto [mean, variance, largest] = moments_of(block, offset_);
    if (!std::isfinite(variance)) {
        std::ranges::fill(block, offset_);
        return false;
    }
    const Seconds length{static_cast<double>(block.size()) / rate_};
    // A strong signal has a mean of its own, so each block counts by how exactly it shows the offset.
    constexpr float least_variance = 1e-10F;
    const double weight = length.count() / std::max(variance, least_variance);
    offset_weight_ = offset_weight_ * std::exp(-length / offset_memory) + weight;
    offset_ += (mean - offset_) * static_cast<float>(weight / offset_weight_);

    // Against take_levels(), at worst one block is counted twice.
    peak_ = std::max<float>(peak_, largest * largest);
    floor_ = std::min<float>(floor_, variance);
    mean_ = std::lerp(mean_.load(), variance, static_cast<float>(length / mean_memory));
    return largest >= full_scale;
}

void Conditioner::expect_burst(Seconds start) {
    bursts_[next_burst_++ % bursts_.size()] = std::llround((start - blank_before).count() * rate_);
}

void Conditioner::set_gain(Db gain) {
    scale_ = static_cast<float>(1 / std::sqrt(gain.ratio()));
}

std::optional<Levels> Conditioner::take_levels() {
    const Levels levels{peak_.exchange(0), floor_.exchange(unmeasured), mean_};
    return levels.floor == unmeasured ? std::nullopt : std::optional{levels};
}

}  // namespace talkaround::radio
