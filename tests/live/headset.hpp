#pragma once

#include <cmath>
#include <complex>
#include <numbers>

#include "app/live/sound_path.hpp"

namespace talkaround::app {

inline double phase_at(std::size_t sample, double hertz) {
    return 2 * std::numbers::pi * hertz * static_cast<double>(sample) / audio::sample_rate;
}

/// How long `sound` is loud at `hertz`, to the nearest 20 ms.
inline Duration time_at(const audio::Sound& sound, double hertz, double loud = 0.1) {
    Duration total{};
    for (std::size_t start = 0; start + audio::frame_samples <= sound.size(); start += audio::frame_samples) {
        std::complex<double> sum;
        for (std::size_t at = 0; at < audio::frame_samples; ++at) {
            sum += std::polar(1.0, phase_at(at, hertz)) * static_cast<double>(sound[start + at]);
        }
        total += 2 * std::abs(sum) / audio::frame_samples > loud ? 20ms : 0ms;
    }
    return total;
}

/// Its microphone gives a millisecond at each read.
class Headset final : public SoundPath {
public:
    static constexpr double hum = 520;  ///< Hz.

    void tend(Instant /*now*/, bool is_quiet) override { quiet = is_quiet; }
    void look_again(const std::optional<audio::DeviceNames>& /*names*/) override {}
    void write(std::span<const float> samples) override { played.insert(played.end(), samples.begin(), samples.end()); }
    const audio::PortStatus& status(SoundPort port) const override {
        return port == SoundPort::microphone ? microphone : speaker;
    }

    std::span<const float> read() override {
        heard_.resize(microphone.live() ? audio::samples_in(1ms) : 0);
        for (float& sample : heard_) {
            sample = humming ? 0.3F * static_cast<float>(std::sin(phase_at(hummed_++, hum))) : 0;
        }
        return heard_;
    }

    audio::PortStatus microphone{.state = audio::PortStatus::State::live};
    audio::PortStatus speaker = microphone;
    bool humming = false;
    bool quiet = false;
    audio::Sound played;

private:
    audio::Sound heard_;
    std::size_t hummed_ = 0;
};

}  // namespace talkaround::app
