#pragma once

#include <span>

#include "core/basic/random.hpp"
#include "radio/device.hpp"

namespace talkaround::radio {

/// Complex Gaussian noise that is a function of time: a sample is the same however and whenever it is asked for.
class WhiteNoise {
public:
    WhiteNoise(Random random, double power);

    void fill(SampleTime start, std::span<Sample> samples) const;

private:
    Random random_;
    float amplitude_;
};

}  // namespace talkaround::radio
