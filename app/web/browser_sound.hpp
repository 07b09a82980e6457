#pragma once

#include <atomic>
#include <memory>

#include "app/live/sound_path.hpp"
#include "audio/spsc_queue.hpp"

namespace talkaround::app {

/// A browser's microphone and speaker, between the hub's thread and a radio's.
struct BrowserDevices {
    audio::SpscQueue<float> microphone{audio::samples_in(1s)};
    audio::SpscQueue<float> speaker{audio::samples_in(500ms)};

    // As the page last said, and false while there is none.
    std::atomic<bool> microphone_works = false;
    std::atomic<bool> speaker_works = false;
};

/// The radio's end of them.
class BrowserSound final : public SoundPath {
public:
    explicit BrowserSound(std::shared_ptr<BrowserDevices> devices) : devices_(std::move(devices)) {}

    void tend(Instant /*now*/, bool /*quiet*/) override {}
    void look_again(const std::optional<audio::DeviceNames>& /*names*/) override {}

    std::span<const float> read() override { return std::span{heard_}.first(devices_->microphone.pop_some(heard_)); }
    void write(std::span<const float> samples) override { devices_->speaker.push_some(samples); }

    // A speaker that has failed gives no receipts, so a talker is not told that somebody listens here.
    const audio::PortStatus& status(SoundPort port) const override {
        return (port == SoundPort::microphone ? devices_->microphone_works : devices_->speaker_works) ? working_
                                                                                                      : failed_;
    }

private:
    std::shared_ptr<BrowserDevices> devices_;
    audio::Sound heard_ = audio::Sound(audio::samples_in(1s));
    audio::PortStatus working_{.state = audio::PortStatus::State::live, .device = "browser"};
    audio::PortStatus failed_{.state = audio::PortStatus::State::failed, .reason = "The browser does not have it open"};
};

}  // namespace talkaround::app
