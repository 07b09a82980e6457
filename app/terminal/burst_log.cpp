#include "app/terminal/burst_log.hpp"

#include <algorithm>
#include <utility>

#include "core/call/speech_recorder.hpp"

namespace talkaround::app {

void BurstLog::note(const Event& event) {
    if (const auto* start = event.as<event::TalkerStart>()) {
        close();
        open_ = Recording{{.talker = start->talker,
                           .audience = event.audience,
                           .began = event.at,
                           .pinned = start->urgency == Urgency::emergency,
                           .patched = start->patched.has_value()}};
    } else if (const auto* end = event.as<event::TalkerEnd>();
               end != nullptr && open_ && open_->burst.talker == end->talker) {
        open_->burst.lost = end->lost;
        open_->ended = true;
    } else if (const auto* missed = event.as<event::EmergencySpeechEnd>(); missed != nullptr && missed->speech) {
        forget_parts(missed->talker, event.at - missed->length);
        std::vector<Bytes> frames = frames_in(*missed->speech);
        frames.resize(std::min<std::size_t>(frames.size(), most_sound / voice_frame_duration));
        keep({.talker = missed->talker,
              .audience = event.audience,
              .began = event.at - missed->length,
              .length = std::ssize(frames) * voice_frame_duration,
              .lost = static_cast<int>(std::ranges::count(frames, Bytes{})),
              .pinned = true,
              .missed = true},
             {.frames = {frames.begin(), frames.end()}});
    } else if (event.ends_service()) {
        open_.reset();
        bursts_.clear();
        kept_.clear();
    }
}

void BurstLog::record(std::span<const float> voice, bool playing) {
    if (!open_) {
        return;
    }
    // The wait for the first frame is no part of the burst.
    if (Tape& tape = open_->tape; (playing || !tape.empty()) && tape.size() < audio::samples_in(most_sound)) {
        tape.insert(tape.end(), voice.begin(), voice.end());
    }
    if (open_->ended && !playing) {
        close();
    }
}

// Those parts of a burst that were played, now that it is kept whole.
void BurstLog::forget_parts(const std::string& talker, Instant began) {
    if (open_ && open_->burst.talker == talker) {
        open_->superseded = true;
    }
    std::erase_if(bursts_, [&](const KeptBurst& burst) {
        const bool is_part = burst.talker == talker && burst.began + burst.length / 2 > began;
        if (is_part) {
            kept_.erase(burst.id);
        }
        return is_part;
    });
}

void BurstLog::close() {
    auto recording = std::exchange(open_, std::nullopt);
    if (!recording || recording->tape.empty() || recording->superseded) {
        return;
    }
    recording->burst.length = audio::duration_of(recording->tape.size());
    keep(recording->burst, {std::move(recording->tape)});
}

void BurstLog::keep(KeptBurst burst, Kept kept) {
    burst.id = ++last_id_;
    kept_[burst.id] = std::move(kept);
    bursts_.insert(bursts_.begin(), burst);
    std::size_t count = 0;
    Duration total{};
    std::erase_if(bursts_, [&](const KeptBurst& one) {
        if (one.pinned != burst.pinned) {
            return false;
        }
        total += one.length;
        ++count;
        const bool goes = count > 1 && (count > most_bursts || total > most_sound);
        if (goes) {
            kept_.erase(one.id);
        }
        return goes;
    });
}

const BurstLog::Tape* BurstLog::tape_of(int burst, std::size_t samples) {
    const auto found = kept_.find(burst);
    if (found == kept_.end()) {
        return nullptr;
    }
    auto& [tape, frames, decoder] = found->second;
    for (; tape.size() < samples && !frames.empty(); frames.pop_front()) {
        if (!decoder) {
            decoder.emplace();
        }
        const audio::FrameSamples sound =
            audio::Decoder::accepts(frames.front()) ? decoder->decode(frames.front()) : decoder->conceal();
        tape.insert(tape.end(), sound.begin(), sound.end());
    }
    return &tape;
}

void BurstLog::note_replayed(int burst) {
    if (const auto found = std::ranges::find(bursts_, burst, &KeptBurst::id); found != bursts_.end()) {
        found->missed = false;
    }
}

}  // namespace talkaround::app
