#pragma once

#include <chrono>

#include "radio/sdr/tuner.hpp"

namespace talkaround::radio {

/// Tells whether a device's timestamps are satellite time, and makes them so once its receiver has a fix.
class GnssWatch {
public:
    /// The device outlives it.
    GnssWatch(SoapySDR::Device& device, const SdrSettings& settings);

    /// About once a second. It asks the device, which may take as long.
    bool check();

private:
    bool has_sensor(const std::string& name) const;
    bool align();

    SoapySDR::Device& device_;
    std::vector<std::string> sensors_;  ///< None unless both the clock and the time come from satellites.
    bool aligned_ = false;
    int checks_to_wait_ = 0;
};

}  // namespace talkaround::radio
