#pragma once

#include "radio/sdr/sample_ring.hpp"
#include "radio/sync/resampler.hpp"

namespace talkaround::radio {

/// Takes a carrier between the LTE rate and a device's, in one direction.
class RateChanger {
public:
    RateChanger(double input_rate, double output_rate, Bandwidth carrier);

    /// How far beyond a span it reads.
    Seconds reach() const { return Seconds{static_cast<double>(resampler_.reach() + 1) / input_.rate()}; }

    /// The ring runs at the input rate, and `start` counts at the output rate.
    void read(const SampleRing& ring, SampleTime start, std::span<Sample> output);

    /// A burst of up to a subframe, as it is from `from` after its first sample. Good until the next call.
    SampleView convert(SampleView burst, Seconds from);

private:
    double output_rate_;
    Resampler resampler_;
    SampleHistory input_;
    Samples buffer_;
};

}  // namespace talkaround::radio
