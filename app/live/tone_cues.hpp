#pragma once

#include <span>

#include "audio/tones.hpp"
#include "core/event.hpp"

namespace talkaround::app {

/// Turns one radio's events into its tones.
class ToneCues {
public:
    void note(const Event& event);

    /// The user has put this radio down.
    void hush();

    /// Adds the tones to `out`. The floor-free beep waits for as long as `voice_playing`.
    void mix_into(std::span<float> out, bool voice_playing);

private:
    void refuse(bool until_release);

    audio::Tones tones_;
    bool held_ = false;
    bool beep_owed_ = false;
};

}  // namespace talkaround::app
