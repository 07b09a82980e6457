#pragma once

#include <span>
#include <vector>

#include "radio/phy/numerology.hpp"
#include "radio/sync/sample_history.hpp"

namespace talkaround::radio {

/// The least sample rate that holds every subcarrier of a carrier.
constexpr double occupied_width(Bandwidth bandwidth) {
    return prb_count(bandwidth) * prb_width;
}

/// Reads a carrier out of a stream of any rate, at the carrier's own rate and on a source's time and frequency. It
/// keeps nothing from one read to the next, so any number of sources can share it.
class Resampler {
public:
    /// `input_rate` is in samples a second, and at least occupied_width(carrier).
    Resampler(double input_rate, Bandwidth carrier);

    /// To another rate than the carrier's own, which holds the carrier too.
    Resampler(double input_rate, double output_rate, Bandwidth carrier);

    /// How many input samples the filter reaches to either side.
    SampleTime reach() const { return static_cast<SampleTime>(taps_ / 2) + 2; }

    /// The history runs at the input rate. The filter reaches some tens of microseconds beyond the span.
    void read(const SampleHistory& history, const Timing& timing, std::span<Sample> output);

private:
    double output_rate_;
    std::size_t taps_;
    std::vector<float> filters_;  ///< One for each fraction of a sample, with each tap twice: for I and for Q.
    Samples input_;
};

}  // namespace talkaround::radio
