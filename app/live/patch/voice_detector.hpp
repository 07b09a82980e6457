#pragma once

#include <array>
#include <optional>

#include "app/fleet/plan/patch_address.hpp"
#include "audio/codec.hpp"
#include "audio/sample_queue.hpp"

namespace talkaround::app {

/// Finds the bursts in one source's sound, and keeps the start of each until the floor has been asked for.
class VoiceDetector {
public:
    /// Kept from before a burst is detected, since a first consonant can be softer than the threshold.
    static constexpr Duration pre_roll = 200ms;

    /// Of a burst that has to wait, the latest so much is kept.
    static constexpr Duration longest_kept = 1s;

    explicit VoiceDetector(VoiceDetection settings) : settings_(settings) {}

    /// A `carrier` line decides in place of the sound.
    void hear(const audio::FrameSamples& frame, std::optional<bool> carrier);

    /// From a burst's first sound to the end of the hang time.
    bool in_burst() const { return in_burst_; }

    /// Since the last sound that was speech.
    Duration quiet_for() const { return quiet_for_; }

    /// All that has been kept since the last call.
    audio::Sound take();

    /// How much of its bursts has been given up since the last call.
    Duration take_lost() { return std::exchange(lost_, {}); }

private:
    bool is_loud(const audio::FrameSamples& frame);

    VoiceDetection settings_;
    std::array<float, 2s / voice_frame_duration> powers_{};  ///< A ring of the latest frames'.
    std::size_t frames_ = 0;
    bool last_was_loud_ = false;
    bool in_burst_ = false;
    Duration quiet_for_ = 1h;
    Duration untaken_speech_{};
    Duration lost_{};
    audio::SampleQueue kept_;
};

}  // namespace talkaround::app
