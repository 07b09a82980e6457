#include "app/terminal/terminal.hpp"

namespace talkaround::app {
namespace {

/// Between presses that are refused although nobody is heard talking.
constexpr Duration between_attempts = 1s;

}  // namespace

void Terminal::want_microphone(Instant now) {
    const Profile& profile = station_.profile();
    if (profile.fireground.hot_microphone > 0s && keeper_.state().alert != AlertStage::off &&
        !profile.member().rights.receive_only) {
        open_microphone(now + profile.fireground.hot_microphone, now);
    }
}

// A burst that is under way is begun again as an emergency.
void Terminal::open_microphone(Instant last_attempt, Instant now) {
    interrupt_patch(now);
    HotMicrophone hot{now + station_.profile().fireground.hot_microphone};
    if (hot_) {
        hot.also_held_by = hot_->also_held_by;
    } else if (held_ && !saying_) {
        hot.also_held_by = held_->holder;
    }
    release(now);
    hot_ = hot;
    wanted_ = {now + between_attempts, last_attempt};
    keeper_.note_hot_microphone(hot.until, false);
    press({.audience = Audience{Audience::Kind::group, keeper_.state().alert_group},
           .as_button = true,
           .holder = hot_microphone_holder},
          now);
}

Instant Terminal::next_microphone_deadline() const {
    if (!wanted_) {
        return never;
    }
    if (keeper_.state().alert == AlertStage::off || (hot_ && has_lost_floor())) {
        return advanced_;
    }
    if (hot_) {
        return hot_->until;
    }
    return floor().state == FloorState::idle ? std::min(wanted_->next_attempt, wanted_->last_attempt)
                                             : wanted_->last_attempt;
}

// There is no user to let go of the button, or to press again when another mayday has the floor.
void Terminal::tend_microphone(Instant now) {
    const WantedMicrophone wanted = *wanted_;
    const bool still_wanted = keeper_.state().alert != AlertStage::off && now < wanted.last_attempt;
    state_changed_ = true;
    if (hot_ && hot_->also_held_by) {
        held_->holder = *std::exchange(hot_, std::nullopt)->also_held_by;
        wanted_.reset();
        keeper_.note_hot_microphone(std::nullopt, false);
    } else if (!hot_ && still_wanted) {
        open_microphone(wanted.last_attempt, now);
    } else {
        release(now);
        if (still_wanted) {
            wanted_ = wanted;
            keeper_.note_hot_microphone(std::nullopt, true);
        }
    }
}

}  // namespace talkaround::app
