#include "app/terminal/tone_cues.hpp"

#include <utility>

#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

using audio::Tone;

/// Longer than any permit takes on an idle floor, so that a tick is never mistaken for one.
constexpr Duration between_ticks = 400ms;
constexpr Duration between_reminders = 2s;
constexpr Duration between_unheard_tones = 1500ms;

}  // namespace

void ToneCues::note(const Event& event) {
    std::visit(Overloaded{
                   [&](const event::Pressed&) {
                       held_ = requesting_ = true;
                       queued_ = false;
                       until_tick_ = between_ticks;
                   },
                   [&](const event::Released&) {
                       held_ = requesting_ = false;
                       tones_.stop(Tone::refusal);
                   },
                   [&](const event::Granted&) {
                       hush();
                       held_ = true;
                       tones_.play(Tone::permit);
                   },
                   [&](const event::Denied&) { refuse(held_); },
                   // Under `dual` the talker goes on, so only the Ceased that may follow makes the tone last.
                   [&](const event::Overridden&) {
                       refuse(false);
                       tones_.play(Tone::overridden);
                   },
                   [&](const event::Ceased& ceased) {
                       end_unheard();
                       if (ceased.reason == CeaseReason::power_off) {
                           hush();
                       } else if (ceased.reason != CeaseReason::released) {
                           refuse(held_);
                       }
                   },
                   [&](const event::Queued&) {
                       requesting_ = false;
                       tones_.stop(Tone::refusal);
                       if (!std::exchange(queued_, true)) {
                           tones_.play(Tone::queued);
                       }
                   },
                   [&](const event::Unheard&) {
                       unheard_ = true;
                       until_unheard_ = {};
                   },
                   [&](const event::Heard&) {
                       end_unheard();
                       tones_.play(Tone::heard);
                   },
                   [&](const event::TimeWarning&) { tones_.play(Tone::time_warning); },
                   [&](const event::TimeLimit&) { tones_.play(Tone::time_out); },
                   [&](const event::TalkerStart& start) {
                       beep_owed_ = false;
                       tones_.play(start.urgency == Urgency::normal ? Tone::talker : Tone::urgent_talker);
                   },
                   [&](const event::FloorFree&) { beep_owed_ = true; },
                   [&](const event::Alert& alert) {
                       tones_.play(Tone::alert);
                       until_reminder_ = between_reminders;
                       if (alert.member != event.unit && !alert.acknowledged) {
                           alarms_.insert(alert.member);
                       }
                   },
                   [&](const event::AlertAcknowledged& acknowledged) {
                       alarms_.erase(acknowledged.member);
                       if (acknowledged.member == event.unit) {
                           tones_.play(Tone::answered);
                       }
                   },
                   [&](const event::AlertCancelled& cancelled) { alarms_.erase(cancelled.member); },
                   [&](const event::Ringing& ringing) {
                       ringing_ = ringing.incoming;
                       until_reminder_ = {};
                   },
                   [&](const event::CallConnected&) {
                       ringing_ = false;
                       tones_.stop(Tone::ring);
                       if (!held_) {
                           tones_.play(Tone::answered);
                       }
                   },
                   [&](const event::CallEnded&) { ringing_ = false; },
                   [&](const event::Received&) { tones_.play(Tone::message); },
                   [&](const event::Zeroised&) { silence_alarm(); },
                   [](const auto&) {},
               },
               event.what);
}

void ToneCues::silence_alarm() {
    alarms_.clear();
    tones_.stop(Tone::alert);
}

void ToneCues::refuse(bool until_release) {
    requesting_ = false;
    tones_.stop(Tone::permit);
    tones_.play(Tone::refusal);
    if (!until_release) {
        tones_.stop(Tone::refusal);
    }
}

void ToneCues::hush() {
    held_ = requesting_ = beep_owed_ = false;
    for (const Tone tone :
         {Tone::permit, Tone::refusal, Tone::floor_free, Tone::time_warning, Tone::queued, Tone::ring}) {
        tones_.stop(tone);
    }
}

void ToneCues::end_unheard() {
    unheard_ = false;
    tones_.stop(Tone::unheard);
}

// A reminder must neither mask a mayday's words nor go out with the user's own.
void ToneCues::remind(Duration passed, bool voice_playing) {
    until_tick_ -= passed;
    if (requesting_ && until_tick_ <= Duration::zero()) {
        until_tick_ = between_ticks;
        tones_.play(Tone::waiting);
    }
    until_unheard_ -= passed;
    if (unheard_ && until_unheard_ <= Duration::zero()) {
        until_unheard_ = between_unheard_tones;
        tones_.play(Tone::unheard);
    }
    if ((alarm() || ringing_) && !voice_playing && !held_) {
        until_reminder_ -= passed;
        if (until_reminder_ <= Duration::zero()) {
            until_reminder_ = between_reminders;
            tones_.play(alarm() ? Tone::alert : Tone::ring);
        }
    }
}

void ToneCues::mix_into(std::span<float> out, bool voice_playing) {
    if (beep_owed_ && !voice_playing) {
        beep_owed_ = false;
        tones_.play(Tone::floor_free);
    }
    remind(audio::duration_of(out.size()), voice_playing);
    tones_.mix_into(out);
}

}  // namespace talkaround::app
