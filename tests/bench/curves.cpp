#include <bit>
#include <cstdlib>
#include <functional>

#include <fmt/format.h>

#include "trials.hpp"

// Measures the real receiver's error curves and prints radio/sim/model/measured_curves.hpp. The only argument scales
// the number of trials.

namespace talkaround::radio {
namespace {

using measured::Logistic;
using Trial = std::function<bool(Db)>;

constexpr int mcs_count = highest_mcs + 1;

// In dB: every curve lies between these.
constexpr double lowest_level = -20;
constexpr double highest_level = 28;

// How likely each logistic curve of a grid is, given the trials so far (Watson and Pelli's QUEST).
class Posterior {
public:
    Posterior(double rough_midpoint, double rough_spread) {
        for (int place = -60; place <= 60; ++place) {
            for (int width = -5; width <= 5; ++width) {
                guesses_.push_back({.midpoint = rough_midpoint + place * rough_spread / 5,
                                    .spread = rough_spread * std::exp(width / 4.0),
                                    .weight = std::exp(-width * width / 12.0)});
            }
        }
    }

    void add(double level, bool decoded) {
        double total = 0;
        for (Guess& guess : guesses_) {
            const double margin = (level - guess.midpoint) / guess.spread;
            guess.weight /= 1 + std::exp(decoded ? -margin : margin);
            total += guess.weight;
        }
        midpoint = spread = 0;
        for (Guess& guess : guesses_) {
            guess.weight /= total;
            midpoint += guess.weight * guess.midpoint;
            spread += guess.weight * guess.spread;
        }
    }

    double midpoint = 0;
    double spread = 0;

private:
    struct Guess {
        double midpoint = 0;
        double spread = 0;
        double weight = 0;
    };

    std::vector<Guess> guesses_;
};

Logistic measure(const Trial& decodes, int trials, double rough_spread) {
    if (!decodes({highest_level}) && !decodes({highest_level})) {
        return {measured::undecodable, 0};
    }
    // Steps shrink by less than half, so that an unlucky trial can be made up for.
    double level = (lowest_level + highest_level) / 2;
    for (double step = (highest_level - lowest_level) / 5; step > rough_spread; step *= 0.62) {
        level += decodes({level}) ? -step : step;
    }
    Posterior posterior(level, rough_spread);
    for (int trial = 0; trial < trials; ++trial) {
        posterior.add(level, decodes({level}));
        // Trials near 18% and 88% show the slope as well as the place, and favour the side on which radios work.
        level = posterior.midpoint + posterior.spread * (trial % 2 == 0 ? 2 : -1.5);
    }
    const auto units = [](double decibels) {
        return static_cast<int>(std::lround(decibels * measured::units_per_decibel));
    };
    return {units(posterior.midpoint), units(posterior.spread)};
}

std::string written(Logistic curve) {
    return fmt::format("{{{}, {}}}", curve.midpoint, curve.spread);
}

// The lower half of the curve passes through the rate of success between equals.
std::string measure_clash(const Trial& decodes, int trials) {
    const Logistic curve = measure(decodes, trials, 0.6);
    const double ties_won = 1 - failure_rate(trials, [&] { return decodes({0}); });
    const double rate = std::clamp(ties_won, 0.5 / trials, 0.4);
    const auto below = static_cast<int>(std::lround(curve.midpoint / std::log((1 - rate) / rate)));
    return fmt::format("{{{}, {}, {}}}", curve.midpoint, curve.spread, std::max(below, 1));
}

void print_control(Bandwidth bandwidth, double effort) {
    Rig rig(bandwidth);
    const auto trials = static_cast<int>(600 * effort);
    std::vector<std::string> noise;
    std::vector<std::string> clash;
    for (int count = 1; count <= 2; ++count) {
        const auto trial = [&](Against against) {
            return [&rig, count, against](Db level) { return sci_survives(rig, count, against, level); };
        };
        noise.push_back(written(measure(trial(Against::noise), 2 * trials, 0.6)));
        clash.push_back(measure_clash(trial(Against::clash), trials));
    }
    fmt::print("    ControlRow{{{}, {{{{{}}}}}, {{{{{}}}}}}},\n", prb_count(bandwidth), fmt::join(noise, ", "),
               fmt::join(clash, ", "));
}

void print_clash(int mcs, double effort) {
    Rig rig(narrowest_carrier(measured::clash_width));
    std::vector<std::string> curves;
    for (int count = 1; count <= repeats_per_block; ++count) {
        const auto trial = [&](Db level) {
            return block_survives(rig, mcs, measured::clash_width, first_repeats(count), Against::clash, level);
        };
        curves.push_back(measure_clash(trial, static_cast<int>(80 * effort)));
    }
    fmt::print("    ClashRow{{{}, {{{{{}}}}}}},\n", mcs, fmt::join(curves, ", "));
}

void print_data(int mcs, int prbs, double effort) {
    Rig rig(narrowest_carrier(prbs));
    rig.random = rig.random.fork(mcs);
    rig.noise = WhiteNoise(rig.random.fork("noise"), 1);
    // Wider blocks have steeper curves, which take fewer trials to place.
    const double steepness = std::sqrt(prbs);
    measured::DataRow row;
    std::array<int, repeats_per_block> curve_counts{};
    for (RepeatSet repeats = 1; repeats <= all_repeats; ++repeats) {
        const int count = std::popcount(repeats);
        // The sets that a listener usually has are worth more trials, and the full one has no peers to share a spread.
        const double share = repeats == all_repeats ? 4 : (repeats == first_repeats(count) ? 2 : 1);
        const auto trial = [&](Db level) { return block_survives(rig, mcs, prbs, repeats, Against::noise, level); };
        const Logistic curve = measure(trial, static_cast<int>(60 * effort * share / steepness) + 2, 0.5 / steepness);
        row.midpoints.at(repeats - 1) = curve.midpoint;
        row.spreads.at(count - 1) += curve.spread;
        curve_counts.at(count - 1) += curve.midpoint == measured::undecodable ? 0 : 1;
    }
    std::ranges::transform(row.spreads, curve_counts, row.spreads.begin(),
                           [](int sum, int count) { return (sum + count / 2) / std::max(count, 1); });
    fmt::print("    {{{}, {}, {{{}}}, {{{}}}}},\n", mcs, prbs, fmt::join(row.midpoints, ","),
               fmt::join(row.spreads, ","));
}

void print_table(double effort) {
    fmt::print(
        "#pragma once\n\n#include \"radio/sim/model/curve_table.hpp\"\n\n"
        "// Written by `./dev curves` from trials of IqPhy. Measure again instead of editing.\n\n"
        "namespace talkaround::radio::measured {{\n\n// clang-format off\ninline constexpr std::array control{{\n");
    using enum Bandwidth;
    for (const Bandwidth bandwidth : {mhz_1_4, mhz_3, mhz_5, mhz_10, mhz_20}) {
        print_control(bandwidth, effort);
    }
    fmt::print("}};\n\ninline constexpr std::array clash{{\n");
    for (int mcs = 0; mcs < mcs_count; ++mcs) {
        print_clash(mcs, effort);
    }
    fmt::print("}};\n\ninline constexpr std::array<DataRow, {}> data{{{{\n", mcs_count * measured::widths.size());
    for (int mcs = 0; mcs < mcs_count; ++mcs) {
        fmt::print(stderr, "curves: MCS {} of {}\n", mcs, mcs_count - 1);
        for (const int prbs : measured::widths) {
            print_data(mcs, prbs, effort);
        }
    }
    fmt::print("}}}};\n// clang-format on\n\n}}  // namespace talkaround::radio::measured\n");
}

}  // namespace
}  // namespace talkaround::radio

int main(int argc, char** argv) {
    const double effort = argc == 2 ? std::strtod(argv[1], nullptr) : 1;
    const bool in_range = effort >= 0.1 && effort <= 100;
    if (argc > 2 || !in_range) {
        fmt::print(stderr, "usage: talkaround_curves [EFFORT]\nEFFORT, 0.1 to 100, scales the number of trials.\n");
        return 2;
    }
    talkaround::radio::print_table(effort);
}
