#pragma once

#include <set>
#include <span>
#include <string>

#include "audio/tones.hpp"
#include "core/event.hpp"

namespace talkaround::app {

/// Turns one radio's events into its tones.
class ToneCues {
public:
    void note(const Event& event);

    /// Stops sounding the alerts that there are now. The next one sounds again.
    void silence_alarm();
    bool alarm() const { return !alarms_.empty(); }

    /// Adds the tones to `out`. The floor-free beep and the reminders wait for as long as `voice_playing`.
    void mix_into(std::span<float> out, bool voice_playing);

private:
    void refuse(bool until_release);
    void hush();
    void end_unheard();
    void remind(Duration passed, bool voice_playing);

    audio::Tones tones_;
    bool held_ = false;
    bool requesting_ = false;
    bool queued_ = false;
    bool beep_owed_ = false;
    bool ringing_ = false;
    bool unheard_ = false;
    std::set<std::string> alarms_;  ///< The members whose alerts nobody has acknowledged.
    Duration until_tick_{};
    Duration until_reminder_{};
    Duration until_unheard_{};
};

}  // namespace talkaround::app
