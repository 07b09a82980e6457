#pragma once

#include <numeric>

#include "radio/phy/modulation/fft.hpp"

namespace talkaround::app {

/// For at least one sample.
inline double mean_power(radio::SampleView samples) {
    const double energy = std::transform_reduce(samples.begin(), samples.end(), 0.0, std::plus{},
                                                [](radio::Sample sample) -> double { return std::norm(sample); });
    return energy / static_cast<double>(samples.size());
}

}  // namespace talkaround::app
