#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "app/demo/burst_log.hpp"
#include "app/demo/crew.hpp"
#include "app/demo/request.hpp"
#include "app/exercise/exercise.hpp"
#include "app/live/tone_cues.hpp"

namespace talkaround::app {

/// Four radios, of which the user holds one and a scripted crew the others. It has no clock, thread or sound card.
class Demo {
public:
    explicit Demo(std::uint64_t seed, CrewPauses pauses = {});

    void handle(const Request& request);

    /// What the microphone has heard, and whether it works. One that dies under a press ends the transmission.
    void capture(std::span<const float> samples, bool live);

    /// One Exercise::tick_length. Gives the events of every radio, valid until the next call.
    std::span<const Event> tick();
    Instant now() const { return exercise_.now(); }

    /// What the user hears during the last tick: voice or a replay, and tones.
    std::span<const float> loudspeaker() const { return loudspeaker_; }

    /// The user is neither talking nor listening.
    bool quiet() const { return !radios_[users_radio_].busy() && !replay_; }

    std::size_t users_radio() const { return users_radio_; }

    /// What the user's radio has received, newest first.
    const std::vector<HeardBurst>& bursts() const { return radios_[users_radio_].log.bursts(); }

    /// The id of the burst that is being replayed, or 0.
    int replaying() const { return replay_ ? replay_->burst.id : 0; }

private:
    struct Radio {
        BurstLog log;
        bool pressed = false;
        bool on_air = false;
        Instant clip_ends = never;  ///< When a press that says a clip lets go.

        bool busy() const { return pressed || on_air || log.receiving(); }
        bool says_clip() const { return clip_ends != never; }
    };

    struct Replaying {
        HeardBurst burst;
        std::size_t played = 0;  ///< Samples.
    };

    void on(const Command& command);
    void on(const request::TakeRadio& take);
    void on(const request::SaySample& say);
    void on(const request::Replay& replay);
    void on(const request::StopReplay& stop);

    void press(command::Press press);
    void say(const Line& line);
    void release(std::size_t unit);
    void direct_crew();
    void note(const Event& event);
    void sound_loudspeaker();

    Scenario scenario_ = demo_scenario();
    Exercise exercise_;
    Crew crew_;
    std::vector<Radio> radios_;
    std::size_t users_radio_ = 0;
    bool microphone_live_ = false;
    std::optional<Replaying> replay_;
    ToneCues cues_;
    std::array<float, audio::samples_in(Exercise::tick_length)> loudspeaker_{};
};

}  // namespace talkaround::app
