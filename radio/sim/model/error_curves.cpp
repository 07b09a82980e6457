#include "radio/sim/model/error_curves.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "radio/phy/numerology.hpp"
#include "radio/sim/model/measured_curves.hpp"

namespace talkaround::radio {
namespace {

using Curve = ErrorCurves::Curve;

constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr int widest = prb_count(Bandwidth::mhz_20);

// The real receiver drops a repeat that could carry less than an eighth of its block, which is about this far below
// where four equal ones decode half of the time.
constexpr Db useless_below{4.5};

// So many spreads above its midpoint, a curve loses one block in 500 million.
constexpr double sure_deviation = 20;

Curve in_decibels(measured::Logistic curve) {
    return {curve.midpoint == measured::undecodable ? infinite : curve.midpoint / measured::units_per_decibel,
            curve.spread / measured::units_per_decibel};
}

Curve difference(Curve one, Curve other) {
    return {one.midpoint - other.midpoint, one.spread - other.spread};
}

// Bits a symbol: Shannon's bound, bent over smoothly at the constellation's size.
double information(double snr, double bits_per_symbol) {
    const double bound = std::log2(1 + snr);
    const double share = bound / bits_per_symbol;
    return bound / std::sqrt(std::sqrt(1 + share * share * share * share));
}

// In dB: the least SNR at which any code could carry the block in so many repeats.
double shannon_limit(int mcs, int prbs, int repeats) {
    constexpr int crc_bits = 24;
    constexpr int data_symbols = guard_symbol - std::ssize(dmrs_symbols);
    const auto bits = static_cast<double>(8 * transport_block_bytes(mcs, prbs) + crc_bits);
    const auto points = static_cast<double>(subcarriers_per_prb * prbs * data_symbols * repeats);
    return Db::from_ratio(std::exp2(bits / points) - 1).value;
}

// The block sizes of one MCS are not in proportion to the width, so what is carried over from a measured width is its
// distance from Shannon's limit.
Curve carried_over(int mcs, std::size_t measured_width, int prbs, RepeatSet repeats) {
    const measured::DataRow& row = measured::data.at(mcs * measured::widths.size() + measured_width);
    const int count = std::popcount(repeats);
    Curve curve = in_decibels({row.midpoints.at(repeats - 1), row.spreads.at(count - 1)});
    curve.midpoint += shannon_limit(mcs, prbs, count) - shannon_limit(mcs, row.prbs, count);
    return curve;
}

Curve interpolated(int mcs, int prbs, RepeatSet repeats) {
    const auto& widths = measured::widths;
    const std::size_t above = std::ranges::lower_bound(widths, prbs) - widths.begin();
    const Curve wide = carried_over(mcs, above, prbs, repeats);
    if (widths.at(above) == prbs) {
        return wide;
    }
    const Curve narrow = carried_over(mcs, above - 1, prbs, repeats);
    // A code's shortfall and its spread both fall with the root of its length.
    const auto scale = [](int width) { return 1 / std::sqrt(width); };
    const double share = (scale(prbs) - scale(widths[above - 1])) / (scale(widths[above]) - scale(widths[above - 1]));
    if (std::isinf(narrow.midpoint) || std::isinf(wide.midpoint)) {
        return share < 0.5 ? narrow : wide;
    }
    return {std::lerp(narrow.midpoint, wide.midpoint, share), std::lerp(narrow.spread, wide.spread, share)};
}

}  // namespace

// Where no tie was ever won, the measured spread below the midpoint is only an upper bound.
ErrorCurves::ClashPenalty::ClashPenalty(measured::Clash clash, Curve noise)
    : above(difference(in_decibels({clash.midpoint, clash.spread}), noise)),
      below(difference(in_decibels({clash.midpoint, std::min(clash.spread_below, clash.spread)}), noise)) {}

ErrorCurves::ErrorCurves(const measured::ControlRow& row) {
    noise_[0b01] = noise_[0b10] = in_decibels(row.noise[0]);
    noise_[0b11] = in_decibels(row.noise[1]);
    for (std::size_t i = 0; i < row.clash.size(); ++i) {
        clash_penalty_.at(i) = {row.clash.at(i), in_decibels(row.noise.at(i))};
    }
    set_limits(0b11);
}

ErrorCurves::ErrorCurves(int mcs, int prbs) : bits_per_symbol_(mcs <= highest_qpsk_mcs ? 2 : 4) {
    for (RepeatSet repeats = 1; repeats <= all_repeats; ++repeats) {
        noise_.at(repeats) = interpolated(mcs, prbs, repeats);
    }
    for (int count = 1; count <= repeats_per_block; ++count) {
        clash_penalty_.at(count - 1) = {measured::clash.at(mcs).curves.at(count - 1),
                                        interpolated(mcs, measured::clash_width, first_repeats(count))};
    }
    set_limits(all_repeats);
}

void ErrorCurves::set_limits(RepeatSet all) {
    most_disturbance_ = (useless_below - Db{noise_.at(all).midpoint}).ratio();
    for (int repeat = 0; repeat < std::popcount(all); ++repeat) {
        const Curve alone = noise_.at(1U << repeat);
        harmless_.at(repeat) = Db{-alone.midpoint - sure_deviation * alone.spread}.ratio();
    }
}

const ErrorCurves& ErrorCurves::control(Bandwidth bandwidth) {
    static const auto all = [] {
        std::vector<ErrorCurves> curves;
        curves.reserve(measured::control.size());
        for (const measured::ControlRow& row : measured::control) {
            curves.push_back(ErrorCurves(row));
        }
        return curves;
    }();
    const auto* row = std::ranges::find(measured::control, prb_count(bandwidth), &measured::ControlRow::carrier_prbs);
    return all.at(row - measured::control.begin());
}

const ErrorCurves& ErrorCurves::data(int mcs, int prbs) {
    static const auto all = [] {
        std::vector<ErrorCurves> curves;
        curves.reserve((highest_mcs + 1) * widest);
        for (int place = 0; place < (highest_mcs + 1) * widest; ++place) {
            curves.push_back(ErrorCurves(place / widest, place % widest + 1));
        }
        return curves;
    }();
    return all.at(mcs * widest + prbs - 1);
}

double ErrorCurves::margin(const Evidence& evidence, int newest) const {
    if (const auto [noise, clash] = evidence.repeats.at(newest); clash == 0 && noise < harmless_.at(newest)) {
        return infinite;
    }
    const double deviation = std::log((1 - evidence.luck) / evidence.luck);
    double best = 0;
    for (RepeatSet repeats = evidence.held; repeats != 0; repeats = (repeats - 1) & evidence.held) {
        if ((repeats >> newest & 1U) != 0) {
            best = std::max(best, margin_of(evidence, repeats, deviation));
        }
    }
    return best;
}

// Repeats of unequal strength count as equal ones with the same mean information.
double ErrorCurves::margin_of(const Evidence& evidence, RepeatSet repeats, double deviation) const {
    const auto level = [&](Curve curve) { return Db{curve.midpoint + deviation * curve.spread}.ratio(); };
    if (std::isinf(noise_.at(repeats).midpoint)) {
        return 0;
    }
    const int count = std::popcount(repeats);
    const ClashPenalty& penalty = clash_penalty_.at(count - 1);
    double sum = 0;
    for (int repeat = 0; repeat < repeats_per_block; ++repeat) {
        if ((repeats >> repeat & 1U) != 0) {
            const auto [noise, clash] = evidence.repeats.at(repeat);
            const double weighted = clash > 0 ? clash * level(deviation > 0 ? penalty.above : penalty.below) : 0;
            sum += information(1 / (noise + weighted), bits_per_symbol_);
        }
    }
    return sum / count / information(level(noise_.at(repeats)), bits_per_symbol_);
}

}  // namespace talkaround::radio
