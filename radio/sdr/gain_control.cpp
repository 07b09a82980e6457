#include "radio/sdr/gain_control.hpp"

#include <algorithm>
#include <cmath>

namespace talkaround::radio {
namespace {

// In dB against full scale.
constexpr double clipping_peak = -0.5;
constexpr double highest_peak = -3;
constexpr double wanted_peak = -9;
constexpr double wanted_floor = -42;  // 8 dB over the noise of an 8-bit converter.

// In dB. Samples that clip do not say by how much.
constexpr double step_from_clipping = 15;
constexpr double least_step_up = 3;
constexpr double most_step_up = 6;

// Longer than the gaps between a neighbour's beacons.
constexpr Seconds hold{3.0};
constexpr Seconds settling{0.15};

}  // namespace

double to_dbfs(float power) {
    constexpr double silence = 1e-15;
    return 10 * std::log10(std::max<double>(power, silence));
}

void GainControl::note(const Levels& levels, Seconds now) {
    const double peak = to_dbfs(levels.peak);
    const double room = wanted_peak - peak;
    if (room < most_step_up) {
        held_until_ = now + hold;
    }
    if (peak > highest_peak) {
        gain_ = std::max(gain_ + (peak > clipping_peak ? -step_from_clipping : room), lowest_);
    } else if (const double lack = wanted_floor - to_dbfs(levels.floor); now >= held_until_ && lack >= least_step_up) {
        gain_ = std::min(gain_ + std::min(lack, most_step_up), highest_);
        held_until_ = now + settling;
    }
}

}  // namespace talkaround::radio
