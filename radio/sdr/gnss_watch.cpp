#include "radio/sdr/gnss_watch.hpp"

#include <algorithm>

#include <SoapySDR/Device.hpp>

namespace talkaround::radio {

GnssWatch::GnssWatch(SoapySDR::Device& device, const SdrSettings& settings) : device_(device) {
    if (is_gnss_source(settings.time_source) && is_gnss_source(device.getClockSource())) {
        sensors_ = device.listSensors();
    }
}

bool GnssWatch::check() {
    if (!has_sensor("gps_locked") || device_.readSensor("gps_locked") != "true") {
        // The clock wanders without a fix.
        aligned_ = false;
        return false;
    }
    aligned_ = aligned_ || !has_sensor("gps_time") || align();
    return aligned_;
}

bool GnssWatch::has_sensor(const std::string& name) const {
    return std::ranges::find(sensors_, name) != sensors_.end();
}

// Choosing the time source gives a device the pulse of each second, and does not set its time.
bool GnssWatch::align() {
    using std::chrono::nanoseconds;
    if (checks_to_wait_ > 0) {
        --checks_to_wait_;
        return false;
    }
    const nanoseconds before{device_.getHardwareTime("PPS")};
    const std::chrono::seconds told{std::stoll(device_.readSensor("gps_time"))};
    const nanoseconds pulse{device_.getHardwareTime("PPS")};
    if (abs(pulse - told) < 1us || abs(before - told) < 1us) {
        return true;
    }
    // If the next pulse comes first, the time is a second out, and the next check finds that.
    device_.setHardwareTime(nanoseconds{told + 1s}.count(), "PPS");
    checks_to_wait_ = 1;
    return false;
}

}  // namespace talkaround::radio
