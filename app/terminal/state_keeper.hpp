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
    void note(const SoundOverview& sound);
    void note(std::vector<MapMarker> markers) { state_.markers = std::move(markers); }
    void note(Battery battery) { state_.health.battery = battery; }
    void note_hot_microphone(std::optional<Instant> until, bool waits) {
        state_.floor.hot_microphone = until;
        state_.floor.hot_microphone_waits = waits;
    }
    void note(Overview crew, Instant now);

    void handle(const request::SetPeril& set);
    void handle(const request::PutAside& put);
    void handle(const request::SilenceAlarm& silence);
    void handle(const request::SetBroadcast& set);

    /// Gives the button to the group of that member's alert, if this radio may command.
    void answer(const std::string& member);
    void stop_answering();

    const State& state() const { return state_; }

private:
    void note_floor(const Event& event);
    void note_call(const Event& event);
    void note_health(const Event& event);
    void derive();

    // state_keeper_alerts.cpp
    void note_own_alert(const Event& event);
    void note_alarms(const Event& event);
    void note_progress(Alarm& alarm, const Event& event);
    void note_revoked(const std::string& member);
    void note_orders(const Event& event);
    bool is_in(const std::string& group) const;
    bool may_command(const std::string& caller) const;
    void follow_groups();
    void follow_name(const std::string& former, const std::string& present);
    void note_urgent_talker(const std::string& talker, Urgency urgency, const Event& event, bool missed);
    void schedule_roll_call(Instant from);
    void forget_alarm(const std::string& member);
    Alarm* find_alarm(const std::string& member);
    Alarm& alarm_of(const std::string& member);

    const Profile& profile_;
    State state_;
    FloorState press_ = FloorState::idle;  ///< What has become of the present press; idle if there is none.
    Audience pressed_for_;
    Audience heard_on_;
    Audience selected_{Audience::Kind::group, profile_.memberships.front().group.name};
    std::vector<Audience> at_long_range_;
};

}  // namespace talkaround::app
