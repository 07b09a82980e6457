#pragma once

#include "radio/sdr/driver/front_panel.hpp"
#include "radio/sdr/driver/receiver.hpp"
#include "radio/sdr/driver/transmitter.hpp"

namespace talkaround::radio::driver {

/// A radio on an air, as SoapySDR sees it: the front panel, the streams, and the settings through which tests work it.
class LoopbackDevice final : public FrontPanel {
public:
    explicit LoopbackDevice(Options options);
    ~LoopbackDevice() override;

    Names getStreamFormats(int direction, std::size_t channel) const override;
    std::string getNativeStreamFormat(int direction, std::size_t channel, double& full_scale) const override;
    SoapySDR::Stream* setupStream(int direction, const std::string& format, const std::vector<std::size_t>& channels,
                                  const SoapySDR::Kwargs& arguments) override;
    void closeStream(SoapySDR::Stream* stream) override;
    std::size_t getStreamMTU(SoapySDR::Stream* /*stream*/) const override { return board_.options.quirks.mtu; }
    int activateStream(SoapySDR::Stream* stream, int flags, long long stamp, std::size_t count) override;
    int deactivateStream(SoapySDR::Stream* stream, int flags, long long stamp) override;
    int readStream(SoapySDR::Stream* stream, void* const* buffers, std::size_t size, int& flags, long long& stamp,
                   long timeout_us) override;
    int writeStream(SoapySDR::Stream* stream, const void* const* buffers, std::size_t size, int& flags, long long stamp,
                    long timeout_us) override;
    int readStreamStatus(SoapySDR::Stream* stream, std::size_t& channels, int& flags, long long& stamp,
                         long timeout_us) override;

    void writeSetting(const std::string& key, const std::string& value) override;
    std::string readSetting(const std::string& key) const override;

private:
    [[nodiscard]] bool receives(SoapySDR::Stream* stream) const;

    Receiver receiver_;
    mutable Transmitter transmitter_;  ///< Reading a counter brings it up to date.
};

}  // namespace talkaround::radio::driver
