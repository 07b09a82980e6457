#pragma once

#include "app/api/request.hpp"
#include "core/state.hpp"

namespace talkaround::app {

/// Works out a radio's State from its events. Nothing else does.
class StateKeeper {
public:
    /// The profile outlives it.
    explicit StateKeeper(const Profile& profile) : profile_(profile) {}

    void note(const Event& event);
    void note(const SoundOverview& sound) { state_.sound = sound; }
    void note(Overview crew, Instant now);

    void handle(const request::SetPeril& set);
    void handle(const request::PutAside& put);
    void handle(const request::SilenceAlarm& silence);

    const State& state() const { return state_; }

private:
    void note_floor(const Event& event);
    void note_call(const Event& event);
    void note_alerts(const Event& event);
    void note_health(const Event& event);
    void note_urgent_talker(const event::TalkerStart& start, Instant at);
    void forget_alarm(const std::string& member);
    Alarm& alarm_of(const std::string& member);
    void derive();

    const Profile& profile_;
    State state_;
    FloorState press_ = FloorState::idle;  ///< What has become of the present press; idle if there is none.
    Audience pressed_for_;
    Audience heard_on_;
};

}  // namespace talkaround::app
