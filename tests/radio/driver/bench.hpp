#pragma once

#include <complex>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.h>
#include <SoapySDR/Modules.hpp>
#include <gmock/gmock.h>

namespace talkaround::radio::driver {

using Sample = std::complex<float>;
using Samples = std::vector<Sample>;

constexpr long long ms = 1'000'000;
constexpr int per_ms = 1920;
constexpr int whole_burst = SOAPY_SDR_HAS_TIME | SOAPY_SDR_END_BURST;

/// One level of the converter.
constexpr float step = 1.0F / 2048;

struct Unmake {
    void operator()(SoapySDR::Device* device) const { SoapySDR::Device::unmake(device); }
};
using DevicePointer = std::unique_ptr<SoapySDR::Device, Unmake>;

/// What one call on a stream gave.
struct Outcome {
    int result = 0;
    int flags = 0;
    long long time = 0;
    Samples samples;
};

/// A device with its streams running. No call waits, unless it is told to.
struct Radio {
    explicit Radio(DevicePointer made, const char* format = SOAPY_SDR_CF32)
        : device(std::move(made)), in(device->setupStream(SOAPY_SDR_RX, format)) {
        device->activateStream(in);
        if (device->getNumChannels(SOAPY_SDR_TX) > 0) {
            out = device->setupStream(SOAPY_SDR_TX, format);
            device->activateStream(out);
        }
    }

    Outcome read(std::size_t size, long timeout_us = 0) const {
        Outcome got{.samples = Samples(size)};
        void* buffer = got.samples.data();
        got.result = device->readStream(in, &buffer, size, got.flags, got.time, timeout_us);
        got.samples.resize(std::max(got.result, 0));
        return got;
    }

    Outcome write(long long time, std::size_t size = per_ms, int flags = whole_burst, Sample value = 0.5F) const {
        const Samples samples(size, value);
        const void* buffer = samples.data();
        const int result = device->writeStream(out, &buffer, size, flags, time, 0);
        return {result, flags};
    }

    Outcome status(SoapySDR::Stream* stream = nullptr) const {
        Outcome got;
        std::size_t channels = 0;
        got.result = device->readStreamStatus(stream != nullptr ? stream : out, channels, got.flags, got.time, 0);
        return got;
    }

    long long count(const std::string& key) const { return std::stoll(device->readSetting(key)); }

    DevicePointer device;
    SoapySDR::Stream* in;
    SoapySDR::Stream* out = nullptr;
};

/// Where there is signal: its first sample, and how many.
inline std::pair<int, int> extent_of(const Samples& samples) {
    const auto loud = [](Sample sample) { return std::abs(sample) > 0.02F; };
    return {std::ranges::find_if(samples, loud) - samples.begin(), std::ranges::count_if(samples, loud)};
}

/// An air of the test's own, whose clock moves only when told.
class Bench : public testing::Test {
protected:
    // Loading one module by name keeps SoapySDR from loading those that search the network.
    Bench() {
        static const std::string error = SoapySDR::loadModule(LOOPBACK_MODULE);
        EXPECT_EQ(error, "");
        EXPECT_NE(mkdtemp(folder.data()), nullptr);
        air = folder + "/air";
    }
    ~Bench() override { std::filesystem::remove_all(folder); }

    /// Later arguments override earlier ones.
    std::string arguments(const std::string& more) {
        return "driver=talkaround_loopback,speed=0,noise=-200,air=" + air + ",serial=" + std::to_string(++made) + "," +
               more;
    }
    DevicePointer make(const std::string& more = "") { return DevicePointer(SoapySDR::Device::make(arguments(more))); }
    Radio radio(const std::string& more = "") { return Radio(make(more)); }
    void advance(double milliseconds) {
        make("control=1")->writeSetting("advance", std::to_string(milliseconds / 1e3));
    }

    auto refuses(const std::string& more, const std::string& reason) {
        try {
            radio(more);
        } catch (const std::exception& error) {
            return testing::AssertionResult(std::string(error.what()).find(reason) != std::string::npos)
                   << error.what();
        }
        return testing::AssertionFailure() << "it was made";
    }

    std::string folder = std::filesystem::temp_directory_path() / "talkaround-air-XXXXXX";
    std::string air;
    int made = 0;
};

}  // namespace talkaround::radio::driver
