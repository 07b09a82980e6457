#include <utility>

#include "app/terminal/terminal.hpp"

namespace talkaround::app {
namespace {

/// A presenter counts its streams up from 1, so it never reaches those of the radio's own bursts.
constexpr std::uint64_t first_own_stream = std::uint64_t{1} << 63U;

template <class... Kinds>
bool is_one_of(const Event& event) {
    return ((event.as<Kinds>() != nullptr) || ...);
}

}  // namespace

void Terminal::set_patch(Layer2Id group, PatchUse use, Instant now) {
    station_.set_patch(group, use, now);
    carry_out(now);
}

void Terminal::show_markers(std::vector<MapMarker> markers) {
    keeper_.note(std::move(markers));
    state_changed_ = true;
}

bool Terminal::press_for_patch(int patch, Layer2Id group, Instant now) {
    // A radio that talks on a group ends its private call, and plays nothing.
    const bool hears_emergency =
        std::ranges::count(floor().talkers, Urgency::emergency, &event::TalkerStart::urgency) > 0;
    if (held_ || wanted_ || sending_ || call() != CallStage::none || hears_emergency) {
        return false;
    }
    codec_ = Codec::opus;
    held_ = {.audience = Audience{Audience::Kind::group, station_.profile().membership_of(group)->group.name},
             .link_up = is_link_up(),
             .holder = patch,
             .patched = true};
    patch_press_ = PatchPress::requesting;
    station_.handle(*held_, now);
    carry_out(now);
    return true;
}

Terminal::PatchPress Terminal::press_of_patch(int patch) const {
    return is_held_by_patch() && held_->holder == patch ? patch_press_ : PatchPress::none;
}

void Terminal::capture_from_patch(std::span<const float> samples) {
    uplinks_.at(holding_).capture(samples);
}

void Terminal::release_for_patch(int patch, Instant now) {
    if (press_of_patch(patch) != PatchPress::none) {
        release(now);
    }
}

// The rest of the patch's speech is given up, since the user's own words must not wait behind it.
void Terminal::interrupt_patch(Instant now) {
    patch_must_yield_ = false;

    if (is_held_by_patch()) {
        release(now);
    }
    if (sending_ && own_burst_.patched) {
        uplinks_.at(*sending_).abandon();
        send_voice(now);
    }
}

// A patch's press is not the user's: the screen must not say "Speak now", and no permit tone may sound. To the user it
// is a burst that is being received.
bool Terminal::follow_patch_press(const Event& event) {
    if (const auto* pressed = event.as<event::Pressed>()) {
        last_press_patched_ = pressed->patched.has_value();
    } else if (event.as<event::Granted>() != nullptr) {
        const auto group = std::ranges::find(station_.profile().memberships, event.audience, [](const Membership& one) {
            return Audience{Audience::Kind::group, one.group.name};
        });
        own_burst_ = {std::max(own_burst_.stream + 1, first_own_stream),
                      group != station_.profile().memberships.end() ? group->group.id : Layer2Id{},
                      last_press_patched_};
    } else if (event.as<event::Ceased>() != nullptr) {
        pass_on_own_speech({own_burst_.stream, Speech::Finish{}}, event.at);
    }
    // Under `dual` an overridden patch could go on, but the other system would not hear who has overridden it.
    if (own_burst_.patched && is_one_of<event::Overridden, event::EmergencySpeech>(event)) {
        patch_must_yield_ = true;
    }
    const bool of_press =
        is_one_of<event::Pressed, event::Released, event::Granted, event::Denied, event::Queued>(event);
    const bool of_burst =
        is_one_of<event::Overridden, event::TimeWarning, event::TimeLimit, event::Unheard, event::Heard, event::Ceased>(
            event);
    if (!(of_press && last_press_patched_) && !(of_burst && own_burst_.patched)) {
        return false;
    }
    if (is_one_of<event::Granted>(event)) {
        show({event.at, event.unit, event.audience, event::TalkerStart{.talker = event.unit, .patched = true}});
        patch_press_ = PatchPress::granted;

    } else if (is_one_of<event::Ceased>(event)) {
        show({event.at, event.unit, event.audience, event::TalkerEnd{.talker = event.unit}});
        own_burst_.patched = false;
    }
    if (is_one_of<event::TimeLimit>(event)) {
        patch_press_ = PatchPress::out_of_time;
    } else if (is_one_of<event::Denied, event::Queued, event::Ceased>(event) &&
               patch_press_ != PatchPress::out_of_time) {
        patch_press_ = PatchPress::refused;
    }
    return true;
}

// The user hears what a patch brings in, and the group's patches carry what the user says.
void Terminal::pass_on_own_speech(Speech speech, Instant now) {
    if (own_burst_.patched && playout_) {
        play(speech, *playout_, now);
    } else if (!own_burst_.patched && station_.has_speech_patch(own_burst_.group)) {
        output_.speech_for_patches.emplace_back(own_burst_.group, std::move(speech));
    }
}

}  // namespace talkaround::app
