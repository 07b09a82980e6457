#pragma once

#include <array>

#include "radio/phy/contract.hpp"

// The rows of measured_curves.hpp, which `./dev curves` writes. Levels are in hundredths of a decibel.

namespace talkaround::radio {

inline constexpr RepeatSet all_repeats = (1U << repeats_per_block) - 1;

constexpr RepeatSet first_repeats(int count) {
    return (1U << count) - 1;
}

namespace measured {

inline constexpr double units_per_decibel = 100;

/// The midpoint of what fails at any level.
inline constexpr int undecodable = 9999;

/// The widths, in PRB, at which each MCS is measured in noise, and the one at which it is measured in a clash.
inline constexpr std::array widths{1, 2, 6, 25, 100};
inline constexpr int clash_width = 6;

/// The chance to decode at a level is 1 / (1 + exp((midpoint - level) / spread)).
struct Logistic {
    int midpoint = 0;
    int spread = 0;
};

/// Against the power over another sender with the same reference signal. It is steeper below its midpoint, because
/// two equal senders nearly always both fail.
struct Clash {
    int midpoint = 0;
    int spread = 0;
    int spread_below = 0;
};

/// Against the SNR of a resource element.
struct DataRow {
    int mcs = 0;
    int prbs = 0;
    std::array<int, all_repeats> midpoints{};      ///< For the sets of repeats from 1 on.
    std::array<int, repeats_per_block> spreads{};  ///< For sets of one to four repeats.
};

/// For the first one to four repeats.
struct ClashRow {
    int mcs = 0;
    std::array<Clash, repeats_per_block> curves{};
};

/// For one and for both transmissions.
struct ControlRow {
    int carrier_prbs = 0;
    std::array<Logistic, 2> noise{};
    std::array<Clash, 2> clash{};
};

}  // namespace measured
}  // namespace talkaround::radio
