#include "app/live/tone_cues.hpp"

#include "core/basic/overloaded.hpp"

namespace talkaround::app {

using audio::Tone;

void ToneCues::note(const Event& event) {
    std::visit(Overloaded{
                   [&](const event::Pressed&) { held_ = true; },
                   [&](const event::Released&) {
                       held_ = false;
                       tones_.stop(Tone::refusal);
                   },
                   [&](const event::Granted&) {
                       hush();
                       held_ = true;
                       tones_.play(Tone::permit);
                   },
                   [&](const event::Denied&) { refuse(held_); },
                   // Under `dual` the talker goes on, so only the Ceased that may follow makes the tone last.
                   [&](const event::Overridden&) { refuse(false); },
                   [&](const event::Ceased& ceased) {
                       if (ceased.reason == CeaseReason::power_off) {
                           hush();
                       } else if (ceased.reason != CeaseReason::released) {
                           refuse(held_);
                       }
                   },
                   [&](const event::Queued&) { tones_.stop(Tone::refusal); },
                   [&](const event::TimeWarning&) { tones_.play(Tone::time_warning); },
                   [&](const event::TalkerStart&) { beep_owed_ = false; },
                   [&](const event::FloorFree&) { beep_owed_ = true; },
                   [&](const event::Alert&) { tones_.play(Tone::alert); },
                   [&](const event::Received&) { tones_.play(Tone::message); },
                   [](const auto&) {},
               },
               event.what);
}

void ToneCues::refuse(bool until_release) {
    tones_.stop(Tone::permit);
    tones_.play(Tone::refusal);
    if (!until_release) {
        tones_.stop(Tone::refusal);
    }
}

void ToneCues::hush() {
    held_ = false;
    beep_owed_ = false;
    for (const Tone tone : {Tone::permit, Tone::refusal, Tone::floor_free, Tone::time_warning}) {
        tones_.stop(tone);
    }
}

void ToneCues::mix_into(std::span<float> out, bool voice_playing) {
    if (beep_owed_ && !voice_playing) {
        beep_owed_ = false;
        tones_.play(Tone::floor_free);
    }
    tones_.mix_into(out);
}

}  // namespace talkaround::app
