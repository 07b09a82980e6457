#include <filesystem>
#include <stdexcept>

#include <SoapySDR/Registry.hpp>
#include <SoapySDR/Version.h>

#include "radio/sdr/driver/loopback_device.hpp"

namespace talkaround::radio::driver {
namespace {

bool asks_by_name(const SoapySDR::Kwargs& arguments) {
    return arguments.contains("driver") && arguments.at("driver") == driver_name;
}

bool unplugged(const SoapySDR::Kwargs& arguments) {
    try {
        const Options options = parse_options(arguments);
        if (options.control || !std::filesystem::exists(options.air)) {
            return false;
        }
        const Air air(options.air, options.pace);
        return Faults(air, options).unplugged(air.now());
    } catch (const std::exception&) {
        // Opening the device will say what is wrong.
        return false;
    }
}

// Nobody who looks for a real radio may be given this one. SoapySDR shares a device among all whose search gave the
// same result, so the result keeps every argument.
SoapySDR::KwargsList find(const SoapySDR::Kwargs& arguments) {
    if (!asks_by_name(arguments) || unplugged(arguments)) {
        return {};
    }
    SoapySDR::Kwargs found = arguments;
    found.emplace("serial", default_serial);
    found.emplace("label", "Talkaround loopback " + found["serial"]);
    return {found};
}

SoapySDR::Device* make(const SoapySDR::Kwargs& arguments) {
    if (!asks_by_name(arguments)) {
        throw std::runtime_error("no device matches");
    }
    return new LoopbackDevice(parse_options(arguments));
}

const SoapySDR::Registry registration(driver_name, &find, &make, SOAPY_SDR_ABI_VERSION);

}  // namespace
}  // namespace talkaround::radio::driver
