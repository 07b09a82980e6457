#include "app/live/patch/voice_detector.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "audio/level.hpp"

namespace talkaround::app {

// The softest eighth of the last two seconds is taken for the line's hiss, and speech must be 9 dB over it. The very
// softest frame would not do, since concealment fades out. Sound above -33 dBFS always counts: steady noise that loud
// is a stuck source, which must be found and told of.
bool VoiceDetector::is_loud(const audio::FrameSamples& frame) {
    constexpr float over_hiss = 8;
    constexpr float always_loud = 5e-4F;
    const float power = audio::power_of(frame);
    // Exact silence is a gap in the stream, and says nothing of its hiss.
    if (power < 1e-9F) {
        return false;
    }
    powers_.at(frames_++ % powers_.size()) = power;
    std::vector<float> recent(powers_.begin(), powers_.begin() + std::min(frames_, powers_.size()));
    const auto eighth = recent.begin() + std::ssize(recent) / 8;
    std::ranges::nth_element(recent, eighth);
    const float hiss = *eighth;
    return power > std::max<double>(std::min(hiss * over_hiss, always_loud), std::pow(10, settings_.threshold_db / 10));
}

void VoiceDetector::hear(const audio::FrameSamples& frame, std::optional<bool> carrier) {
    const bool loud = carrier.value_or(is_loud(frame));
    // One loud frame alone is a click.
    const bool speech = std::exchange(last_was_loud_, loud) && loud;
    quiet_for_ = speech ? 0s : quiet_for_ + voice_frame_duration;
    in_burst_ = quiet_for_ < (carrier ? pre_roll : settings_.hang);
    if (speech) {
        untaken_speech_ += voice_frame_duration;
    }
    const Duration room = in_burst_ ? longest_kept : pre_roll;
    lost_ += untaken_speech_ - std::min<Duration>(untaken_speech_, in_burst_ ? room : 0s);
    untaken_speech_ = std::min<Duration>(untaken_speech_, in_burst_ ? room : 0s);
    kept_.push(frame);
    kept_.pop(kept_.size() - std::min(kept_.size(), audio::samples_in(room)));
}

audio::Sound VoiceDetector::take() {
    audio::Sound sound(kept_.view().begin(), kept_.view().end());
    kept_.clear();
    untaken_speech_ = {};
    return sound;
}

}  // namespace talkaround::app
