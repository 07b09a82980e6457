#include <algorithm>
#include <utility>

#include "app/terminal/terminal.hpp"
#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

/// Members' signals and the times since they were heard change with no event.
constexpr Duration crew_life = 1s;

bool changes_crew(const Event& event) {
    return event.as<event::Presence>() != nullptr || event.as<event::KeyChanged>() != nullptr ||
           event.as<event::Revoked>() != nullptr || event.as<event::Enrolled>() != nullptr ||
           event.as<event::OrderAnswered>() != nullptr || event.as<event::Alert>() != nullptr ||
           event.as<event::AlertCommanded>() != nullptr || event.as<event::AlertContact>() != nullptr ||
           event.as<event::AlertClosed>() != nullptr || event.as<event::AlertCancelled>() != nullptr ||
           event.as<event::IncidentClock>() != nullptr || event.as<event::StandingChanged>() != nullptr ||
           event.as<event::Obeyed>() != nullptr || event.as<event::Reprovisioned>() != nullptr ||
           event.as<event::GroupJoined>() != nullptr || event.as<event::GroupLeft>() != nullptr ||
           event.as<event::Patch>() != nullptr;
}

}  // namespace

void Terminal::handle(const Request& request, Instant now, Codec codec) {
    if (!held_ || hot_) {
        codec_ = codec;
    }
    std::visit(Overloaded{
                   [&](const request::Stored& stored) { station_.confirm_stored(stored.number, now); },
                   [](const request::Status&) {},
                   [](const request::LookForSound&) {},
                   [&](const auto& one) {
                       if constexpr (requires { keeper_.handle(one); }) {
                           keeper_.handle(one);
                       } else if constexpr (requires { acoustics_.handle(one); }) {
                           acoustics_.handle(one);
                       } else {
                           on(one, now);
                       }
                   },
               },
               request);
    note_sound();
    state_changed_ = true;
    carry_out(now);
    indicate(now);
}

void Terminal::on(const Command& command, Instant now) {
    if (const auto* pressed = std::get_if<command::Press>(&command)) {
        // The user's own words come before a recording's, and before the hot microphone.
        interrupt_patch(now);

        if (hot_ || wanted_ || (saying_ && saying_->request.yields)) {
            release(now);
        }
        return press(*pressed, now);
    }
    if (const auto* released = std::get_if<command::Release>(&command)) {
        return on(*released, now);
    }
    if (std::holds_alternative<command::Call>(command)) {
        interrupt_patch(now);
    }
    crew_changed_ = true;
    station_.handle(command, now);
    carry_out(now);
    std::visit(Overloaded{
                   [&](command::ChoosePath path) { link_.choose(path.scope); },
                   [&](const command::AcknowledgeAlert& acknowledge) {
                       keeper_.handle(request::PutAside{acknowledge.member});
                       keeper_.answer(acknowledge.member);
                   },
                   [&](const command::Call&) { keeper_.stop_answering(); },
                   [&](command::Answer) { keeper_.stop_answering(); },
                   [&](command::RaiseAlert) { want_microphone(now); },
                   [&](command::SetBattery set) { note_battery({set.percent, set.charging}, now); },
                   [](const auto&) {},
               },
               command);
}

void Terminal::on(command::Release released, Instant now) {
    if (hot_ && released.holder != hot_microphone_holder) {
        if (released.holder == 0 || released.holder == hot_->also_held_by) {
            hot_->also_held_by.reset();
        }
    } else if (released.holder == hot_microphone_holder ||
               (held_ && !held_->patched && (released.holder == 0 || held_->holder == released.holder))) {
        release(now);
    }
}

void Terminal::on(request::SetIncident set, Instant now) {
    publish(of_radio(event::IncidentClock{set.on, set.elapsed}, now));
}

void Terminal::note_battery(Battery battery, Instant now) {
    const Battery before = health().battery.value_or(Battery{});
    keeper_.note(battery);
    const bool now_critical = battery.percent <= Battery::critical && before.percent > Battery::critical;
    if (battery.is_low() && (!before.is_low() || now_critical)) {
        publish(of_radio(event::BatteryLow{battery.percent}, now));
    }
}

bool Terminal::has_lost_floor() const {
    const FloorState state = floor().state;
    return (state == FloorState::refused || state == FloorState::out_of_time || state == FloorState::overridden) &&
           !floor().on_air;
}

Instant Terminal::next_user_deadline() const {
    return std::min({cues_.next_deadline(), keeper_.state().command.next_roll_call, next_microphone_deadline()});
}

void Terminal::advance_user(Instant now) {
    if (next_microphone_deadline() <= now) {
        tend_microphone(now);
    }
    if (keeper_.state().command.next_roll_call <= now) {
        publish(of_radio(event::RollCallDue{}, now));
    }
    indicate(now);
}

void Terminal::on(const request::Say& say, Instant now) {
    interrupt_patch(now);
    // A sound that has lost the floor has no user to let go of the button.
    if (hot_ || wanted_ || (saying_ && !saying_->request.holds && has_lost_floor())) {
        release(now);
    }
    if (!held_) {
        saying_ = {say, now};
        press(say.press, now);
    }
}

void Terminal::press(command::Press press, Instant now) {
    if (held_) {
        return;
    }
    const State& state = keeper_.state();
    if (std::exchange(press.as_button, false)) {
        press.urgency = state.next_urgency;
        if (!press.audience && state.next_to_peer) {
            press.audience = {Audience::Kind::peer, state.peer};
        } else if (!press.audience && !state.answering.empty()) {
            press.audience = {Audience::Kind::group, state.answering_group};
        }
        press.broadcast = press.broadcast || state.next_broadcast;
    }
    const SoundState microphone = state.health.device(SoundPort::microphone).value_or(SoundState::live);
    press.microphone_live = saying_ || (press.microphone_live && microphone == SoundState::live);
    press.link_up = is_link_up();
    held_ = press;
    microphone_watch_ = {};
    station_.handle(press, now);
    carry_out(now);
}

void Terminal::release(Instant now) {
    held_.reset();
    saying_.reset();
    hot_.reset();
    wanted_.reset();
    keeper_.note_hot_microphone(std::nullopt, false);
    station_.handle(command::Release{}, now);
    carry_out(now);
}

// A medium that only receives, or is starting, may have a link that is up.
bool Terminal::is_link_up() const {
    const auto& medium = keeper_.state().health.medium;
    if (!medium) {
        return link_.up();
    }
    return medium->state == MediumState::up || (!direct_.up() && link_.up());
}

// A radio that is run with no speaker may be recording.
bool Terminal::is_audible() const {
    const auto speaker = keeper_.state().health.device(SoundPort::speaker);
    return !acoustics_.silent() && speaker != SoundState::failed && speaker != SoundState::stalled;
}

void Terminal::tell(EventDetail what, Instant now, std::optional<Layer2Id> group) {
    Event event = of_radio(std::move(what), now);
    if (const Membership* membership = group ? station_.profile().membership_of(*group) : nullptr) {
        event.audience.name = membership->group.name;
    }
    publish(std::move(event));
    const auto microphone = keeper_.state().health.device(SoundPort::microphone);
    if (held_ && held_->microphone_live && !saying_ && !held_->patched &&
        microphone.value_or(SoundState::live) != SoundState::live) {
        // The button is still down. A press that is refused gives the user the reason and the low tone until they let
        // go, and cannot key up when the microphone comes back.
        const command::Press again = *held_;
        const auto hot = std::pair{hot_, wanted_};
        release(now);
        std::tie(hot_, wanted_) = hot;
        press(again, now);
    }
}

void Terminal::capture(std::span<const float> microphone, Instant now) {
    std::span<const float> voice = acoustics_.listen(microphone);
    audio::Sound said;
    bool ends = false;
    if (saying_) {
        const audio::Sound& sound = *saying_->request.sound;
        const std::size_t due = audio::samples_in(now - saying_->began);
        const std::size_t from = std::exchange(saying_->said, due);
        std::ranges::copy(std::span{sound}.first(std::min(due, sound.size())).subspan(std::min(from, sound.size())),
                          std::back_inserter(said));
        if (saying_->request.holds) {
            // After a stall there is no sense in catching up on silence.
            said.resize(std::max(said.size(), std::min(due - from, audio::samples_in(1s))));
        }
        ends = !saying_->request.holds && due >= sound.size();
        voice = said;
    } else if (floor().on_air && health().device(SoundPort::microphone) == SoundState::live &&
               microphone_watch_.finds_silent(microphone)) {
        publish(of_radio(event::MicrophoneSilent{}, now));
    }
    // The microphone must not get into a patch's burst.
    for (audio::Uplink& uplink : uplinks_) {
        uplink.capture(is_held_by_patch() ? std::span<const float>{} : voice);
    }
    if (ends) {
        release(now);
    }
}

void Terminal::mix(std::span<float> block, bool voice_playing) {
    acoustics_.play(block, voice_playing);
    note_sound();
}

void Terminal::note_sound() {
    if (const auto sound = acoustics_.take_overview()) {
        keeper_.note(*sound);
        state_changed_ = true;
    }
}

void Terminal::set_monitored(bool monitored) {
    if (!std::exchange(monitored_, monitored) && monitored && !playout_) {
        cues_.restart();
    }
}

void Terminal::publish(Event event) {
    if (!follow_patch_press(event)) {
        show(event);
    }
    output_.events.push_back(std::move(event));
}

void Terminal::show(const Event& event) {
    keeper_.note(event);
    cues_.note(event);
    acoustics_.note(event);
    state_changed_ = true;
    crew_changed_ = crew_changed_ || changes_crew(event);
}

void Terminal::indicate(Instant now) {
    cues_.advance(now);
    const auto add = [&](EventDetail indication) {
        Event& event = output_.indications.emplace_back(of_radio(std::move(indication), now));
        if (floor().state != FloorState::idle) {
            event.audience = floor().audience;
        }
    };
    if (std::exchange(displayed_, floor().state) != floor().state) {
        add(event::Display{displayed_});
    }
    for (const Tone tone : cues_.take_started()) {
        add(event::ToneStarted{tone});
    }
}

Event Terminal::of_radio(EventDetail what, Instant now) const {
    const Profile& profile = station_.profile();
    return {
        now, profile.member().name, {Audience::Kind::group, profile.memberships.front().group.name}, std::move(what)};
}

bool Terminal::is_crew_stale(Instant now) const {
    return crew_changed_ || now - keeper_.state().at >= crew_life;
}

const State& Terminal::state(Instant now) {
    if (is_crew_stale(now)) {
        keeper_.note(station_.overview(now), now);
    }
    state_changed_ = crew_changed_ = false;
    return keeper_.state();
}

}  // namespace talkaround::app
