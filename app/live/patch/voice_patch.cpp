#include "app/live/patch/voice_patch.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace talkaround::app {
namespace {

/// A stuck source is heard again once it has been silent for this long.
constexpr Duration silence_after_stuck = 1s;

/// A gateway may send back what it is sent. Refused speech that ends within this time of ours is taken for that echo.
constexpr Duration longest_echo = 600ms;

/// Between presses that are refused although nobody talks, as with no link.
constexpr Duration between_refused_presses = 1s;

/// Less is a squelch tail, or the end of an echo.
constexpr Duration least_loss_told = 500ms;

}  // namespace

void VoicePatch::hear(const Speech& speech, Instant now) {
    if (playout_) {
        play(speech, *playout_, now);
    }
}

// After a stall of the radio's thread it catches up on a few frames only. The rest is past.
bool VoicePatch::take_frame_time(Instant now) {
    frame_time_ = std::max(frame_time_, now - 10 * voice_frame_duration);
    if (frame_time_ + voice_frame_duration > now) {
        return false;
    }
    frame_time_ += voice_frame_duration;
    return true;
}

PatchUse VoicePatch::carry(Terminal& terminal, Instant now) {
    if (!playout_) {
        playout_.emplace(terminal.link().timing().jitter);
    }
    while (take_frame_time(now)) {
        send_speech(terminal, now);
        detect_speech(terminal, now);
        if (talker_) {
            serve_talker(terminal, now);
        }
        if (!talker_) {
            ask_for_floor(terminal, now);
        }
    }
    return {.speech = true, .stuck = std::ranges::any_of(sources_, [](const auto& one) { return one.second.stuck; })};
}

void VoicePatch::rest(Terminal& terminal, Instant now) {
    terminal.release_for_patch(number_, now);
    talker_.reset();
    sources_.clear();
    playout_.reset();
    while (take_frame_time(now)) {
        line_->read(frame_time_);
        line_->write(nullptr, frame_time_);
    }
}

void VoicePatch::send_speech(Terminal& terminal, Instant now) {
    audio::FrameSamples speech{};
    playout_->retime(terminal.link().timing().jitter);
    const bool was_playing = playout_->playing();
    playout_->render(frame_time_, speech);
    const bool plays = was_playing || playout_->playing();
    line_->write(plays ? &speech : nullptr, frame_time_);
    if (plays) {
        last_sent_ = now;
    }
}

void VoicePatch::detect_speech(Terminal& terminal, Instant now) {
    const LineInput input = line_->read(frame_time_);
    if (!input.complaint.empty()) {
        tell(terminal, PatchFaultKind::bad_input, input.complaint, now);
    }
    std::erase_if(sources_, [&](const auto& known) {
        return std::ranges::count(input.frames, known.first, &LineInput::Frame::source) == 0;
    });
    for (const auto& [id, samples, carrier, deaf] : input.frames) {
        Source& source = sources_.try_emplace(id, Source{VoiceDetector(detection_)}).first->second;
        if (deaf && source.stuck) {
            continue;
        }
        const bool was_in_burst = source.detector.in_burst();
        source.detector.hear(samples, carrier);
        if (const Duration lost = source.detector.take_lost(); !source.stuck) {
            source.lost += lost;
        }
        source.stuck = source.stuck && source.detector.quiet_for() < silence_after_stuck;
        if (!was_in_burst) {
            source.began = now;
            source.refused = false;
        } else if (!source.detector.in_burst()) {
            if (const Duration lost = std::exchange(source.lost, {}); lost >= least_loss_told) {
                tell(terminal, PatchFaultKind::speech_lost,
                     fmt::format("The group did not hear {:.1f} s of speech, which could not get the floor",
                                 to_milliseconds(lost) / 1000),
                     now);
            }
        }
    }
}

void VoicePatch::serve_talker(Terminal& terminal, Instant now) {
    using enum Terminal::PatchPress;
    const Terminal::PatchPress press = terminal.press_of_patch(number_);
    if (const auto found = sources_.find(*talker_); found != sources_.end() && found->second.detector.in_burst()) {
        Source& source = found->second;
        if (press == granted) {
            return terminal.capture_from_patch(source.detector.take());
        }
        if (press == requesting) {
            return;
        }
        source.refused = true;
        source.stuck = press == out_of_time;
        next_attempt_ = terminal.station().is_floor_free(group()) ? now + between_refused_presses : now;
        if (source.stuck) {
            tell(terminal, PatchFaultKind::stuck,
                 "A source has sounded for the whole time limit, and is cut off until it falls silent", now);
        }
    }
    terminal.release_for_patch(number_, now);
    talker_.reset();
}

// The source that began first. Each burst presses once whoever talks, since the patch's rank may override. After a
// refusal it waits for a free floor.
void VoicePatch::ask_for_floor(Terminal& terminal, Instant now) {
    const bool may_try_again = terminal.station().is_floor_free(group()) && last_sent_ <= now - longest_echo;
    for (const auto& [id, source] : sources_) {
        const bool wants = source.detector.quiet_for() == 0s && !source.stuck &&
                           (!source.refused || (may_try_again && now >= next_attempt_));
        if (wants && (!talker_ || source.began < sources_.at(*talker_).began)) {
            talker_ = id;
        }
    }
    if (talker_ && !terminal.press_for_patch(number_, group(), now)) {
        talker_.reset();
    }
}

}  // namespace talkaround::app
