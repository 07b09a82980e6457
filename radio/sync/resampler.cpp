#include "radio/sync/resampler.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "radio/phy/modulation/rotation.hpp"
#include "radio/phy/simd/kernels.hpp"

namespace talkaround::radio {
namespace {

constexpr std::size_t fractions = filter_fractions;

// A Kaiser window for 60 dB: its shape, and its length in taps times the share of the rate that the filter falls over.
constexpr double kaiser_shape = 5.65;
constexpr double kaiser_length = 3.7;

// Hz. The filter comes before the frequency is corrected.
constexpr double tuning_margin = 20e3;

// Bounds the filter for a stream that only just holds the carrier, at some cost to its outermost subcarriers.
constexpr double narrowest_transition = 0.04;

constexpr std::size_t taps_at_once = 4;

// What folds into the guard bands does no harm, so the filter may take all of both to fall.
std::size_t taps_for(double input_rate, double narrower_rate, Bandwidth carrier) {
    const double guard = narrower_rate - occupied_width(carrier) - 2 * tuning_margin;
    const double taps = kaiser_length * input_rate / std::max(guard, narrowest_transition * narrower_rate);
    return taps_at_once * static_cast<std::size_t>(std::ceil(taps / taps_at_once));
}

// The Bessel function I0 at the square root of `square`. The series has converged for any Kaiser window in use.
double bessel_of_root(double square) {
    double sum = 1;
    double term = 1;
    for (int k = 1; k < 16; ++k) {
        term *= square / (4 * k * k);
        sum += term;
    }
    return sum;
}

// Where every output has the same filter and the next input, the loop can run across the outputs.
void delay(SampleView input, const float* filter, std::size_t taps, std::span<Sample> output) {
    // Small enough for the sums to stay in the nearest cache.
    constexpr std::size_t run_size = 512;
    const Kernels& simd = kernels();
    const std::size_t whole = output.size() / 4 * 4;
    for (std::size_t run = 0; run < whole; run += run_size) {
        const std::span<Sample> sums = output.subspan(run, std::min(run_size, whole - run));
        std::ranges::fill(sums, Sample{});
        for (std::size_t tap = 0; tap < taps; tap += taps_at_once) {
            const float* const gains = &filter[2 * tap];
            simd.add_taps(input.subspan(run + tap), {gains[0], gains[2], gains[4], gains[6]}, sums);
        }
    }
    simd.resample(input.subspan(whole).data(), filter, taps, 0, fractions, output.subspan(whole));
}

}  // namespace

Resampler::Resampler(double input_rate, Bandwidth carrier)
    : Resampler(input_rate, static_cast<double>(sample_rate(carrier)), carrier) {}

Resampler::Resampler(double input_rate, double output_rate, Bandwidth carrier)
    : output_rate_(output_rate), taps_(taps_for(input_rate, std::min(input_rate, output_rate_), carrier)) {
    const double cutoff = std::min(output_rate_ / input_rate, 1.0);
    const double half = static_cast<double>(taps_) / 2;
    const double gain = cutoff / bessel_of_root(kaiser_shape * kaiser_shape);
    for (std::size_t fraction = 0; fraction < fractions; ++fraction) {
        for (std::size_t tap = 0; tap < taps_; ++tap) {
            const double distance = static_cast<double>(tap) + 1 - half - static_cast<double>(fraction) / fractions;
            const double angle = std::numbers::pi * cutoff * distance;
            const double window = bessel_of_root(kaiser_shape * kaiser_shape * (1 - distance * distance / half / half));
            const double sinc = angle == 0 ? 1 : std::sin(angle) / angle;
            filters_.insert(filters_.end(), 2, static_cast<float>(gain * window * sinc));
        }
    }
}

void Resampler::read(const SampleHistory& history, const Timing& timing, std::span<Sample> output) {
    const double start = timing.start.count() * history.rate();
    const double step = (1 + timing.drift) * history.rate() / output_rate_;
    const double whole = std::floor(start);
    input_.resize(static_cast<std::size_t>(step * static_cast<double>(output.size())) + taps_ + 2);
    history.copy(static_cast<SampleTime>(whole) + 1 - static_cast<SampleTime>(taps_ / 2), input_);

    const double position = (start - whole) * fractions + 0.5;
    const auto place = static_cast<std::size_t>(position);
    if (step == 1 && place % fractions == 0 && history.rate() == output_rate_) {
        std::copy_n(&input_[place / fractions + taps_ / 2 - 1], output.size(), output.begin());
    } else if (step == 1) {
        delay(SampleView(input_).subspan(place / fractions), &filters_[place % fractions * 2 * taps_], taps_, output);
    } else {
        kernels().resample(input_.data(), filters_.data(), taps_, position, step * fractions, output);
    }
    if (timing.frequency != 0) {
        shift_frequency(output, -timing.frequency * step / history.rate(), output);
    }
}

}  // namespace talkaround::radio
