#pragma once

#include <cmath>
#include <compare>

namespace talkaround {

/// A ratio of powers.
struct Db {
    double value = 0;

    static Db from_ratio(double ratio) { return {10 * std::log10(ratio)}; }
    double ratio() const { return std::pow(10.0, value / 10); }

    friend constexpr auto operator<=>(Db, Db) = default;
    friend constexpr Db operator+(Db left, Db right) { return {left.value + right.value}; }
    friend constexpr Db operator-(Db left, Db right) { return {left.value - right.value}; }
};

/// A power.
struct Dbm {
    double value = 0;

    double milliwatts() const { return Db{value}.ratio(); }

    friend constexpr auto operator<=>(Dbm, Dbm) = default;
    friend constexpr Dbm operator+(Dbm power, Db gain) { return {power.value + gain.value}; }
    friend constexpr Dbm operator-(Dbm power, Db loss) { return {power.value - loss.value}; }
    friend constexpr Db operator-(Dbm left, Dbm right) { return {left.value - right.value}; }
};

}  // namespace talkaround
