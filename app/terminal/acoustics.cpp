#include "app/terminal/acoustics.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "audio/level.hpp"
#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

constexpr Duration between_levels = 80ms;

int level_of(float peak) {
    constexpr float decibels_a_step = 4;
    const float steps_down = -20 * std::log10(std::max(peak, 1e-6F)) / decibels_a_step;
    return std::max(0, SoundOverview::loudest - static_cast<int>(steps_down));
}

}  // namespace

void Acoustics::note(const Event& event) {
    cues_.note(event);
    log_.note(event);
    held_ = (held_ && event.as<event::Released>() == nullptr) || event.as<event::Pressed>() != nullptr;
    if (busy()) {
        stop_playback();
    }
}

void Acoustics::handle(const SoundRequest& request) {
    std::visit(Overloaded{
                   [&](const request::Adjust& adjust) {
                       adjustment_ = adjust;
                       if (adjust.clean_microphone != cleaner_.has_value()) {
                           cleaner_ = adjust.clean_microphone ? std::optional{audio::VoiceCleaner{}} : std::nullopt;
                       }
                   },
                   [&](const request::Replay& replay) {
                       stop_playback();
                       state_.replaying = !busy() && log_.tape_of(replay.burst) != nullptr ? replay.burst : 0;
                   },
                   [&](const request::TestSound&) {
                       stop_playback();
                       state_.test = busy() ? SoundOverview::Test::none : SoundOverview::Test::recording;
                   },
                   [&](const request::SilenceAlarm&) { cues_.silence_alarm(); },
               },
               request);
}

void Acoustics::stop_playback() {
    state_.replaying = 0;
    state_.test = SoundOverview::Test::none;
    test_.clear();
    played_ = 0;
}

std::span<const float> Acoustics::listen(std::span<const float> microphone) {
    const std::span<const float> voice = cleaner_ ? cleaner_->clean(microphone) : microphone;
    measure(voice);
    if (state_.test == SoundOverview::Test::recording) {
        test_.insert(test_.end(), voice.begin(), voice.end());
    }
    return voice;
}

void Acoustics::measure(std::span<const float> microphone) {
    for (const float sample : microphone) {
        peak_ = std::max(peak_, std::abs(audio::sanitised(sample)));
    }
}

// The speaker sets the pace of the level and of a test, so that a dead microphone shows as one.
void Acoustics::play(std::span<float> block, bool voice_playing) {
    using enum SoundOverview::Test;
    log_.record(block, voice_playing);
    unmeasured_ += block.size();
    if (unmeasured_ >= audio::samples_in(between_levels)) {
        unmeasured_ = 0;
        state_.level = std::max(level_of(std::exchange(peak_, 0.0F)), state_.level - 2);
    }
    if (state_.test == recording) {
        played_ += block.size();
        if (played_ >= audio::samples_in(test_length)) {
            played_ = 0;
            state_.test = playing;
            cues_.note({.what = event::FloorFree{}});
        }
    } else if (const BurstLog::Tape* tape = state_.test == playing ? &test_ : log_.tape_of(state_.replaying);
               tape != nullptr && played_ < tape->size()) {
        const std::size_t count = std::min(block.size(), tape->size() - played_);
        std::copy_n(tape->begin() + static_cast<std::ptrdiff_t>(played_), count, block.begin());
        played_ += count;
    } else {
        stop_playback();
    }
    cues_.mix_into(block, voice_playing || state_.replaying != 0);
    if (adjustment_.silent) {
        std::ranges::fill(block, 0.0F);
    } else if (adjustment_.volume != request::Adjust::unity) {
        const float gain = std::exp2(static_cast<float>(adjustment_.volume - request::Adjust::unity) / 2);
        std::ranges::transform(block, block.begin(), [gain](float sample) { return gain * sample; });
        audio::soft_limit(block);
    }
}

std::optional<SoundOverview> Acoustics::take_overview() {
    state_.alarm = cues_.alarm();
    if (state_.bursts != log_.bursts()) {
        state_.bursts = log_.bursts();
    }
    if (state_ == told_) {
        return std::nullopt;
    }
    told_ = state_;
    return told_;
}

}  // namespace talkaround::app
