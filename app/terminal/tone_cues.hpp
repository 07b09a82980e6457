#pragma once

#include <span>
#include <utility>
#include <vector>

#include "audio/tones.hpp"
#include "core/state.hpp"

namespace talkaround::app {

/// Decides when a radio's tones start and stop. It goes by the clock, so a radio with no loudspeaker has them too.
class ToneCues {
public:
    /// The state outlives it.
    explicit ToneCues(const State& state) : state_(state) {}

    /// Once the state has taken the event in.
    void note(const Event& event);

    /// After any change of the state, and at next_deadline().
    void advance(Instant now);
    Instant next_deadline() const { return deadline_; }

    /// Those that have started since the last call.
    std::vector<Tone> take_started() { return std::exchange(started_, {}); }

    /// Adds the tones to `out`. The floor-free beep waits for as long as `voice_playing`.
    void mix_into(std::span<float> out, bool voice_playing);

    /// Adds those that warn of danger, which the volume and the silent mode treat apart.
    void mix_alarms_into(std::span<float> out) { alarms_.mix_into(out); }

    void play(Tone tone);

    /// For a radio whose tones have not been mixed so far: forgets those that would have ended long ago.
    void restart() {
        tones_ = {};
        alarms_ = {};
    }

private:
    void note_trouble(const Event& event);
    void tell_of_missed_speech(Instant now);
    void remind(Instant now);
    void refuse(bool until_release);
    void hush();
    void repeat(Tone tone, bool wanted, Instant& due, Duration interval, Instant now);

    const State& state_;
    audio::Tones tones_;
    audio::Tones alarms_;
    std::vector<Tone> started_;
    bool beep_owed_ = false;
    bool told_of_queue_ = false;
    bool alarmed_ = false;
    Instant next_waiting_tick_;
    Instant next_unheard_tone_;
    Instant next_reminder_;  ///< Of an alarm or a ringing call.
    Instant next_order_tone_;
    Instant next_missed_tone_;
    int missed_tones_left_ = 0;
    Instant next_roll_call_tone_;
    Instant deadline_ = never;
};

}  // namespace talkaround::app
