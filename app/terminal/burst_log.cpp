#include "app/terminal/burst_log.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::app {

void BurstLog::note(const Event& event) {
    if (const auto* start = event.as<event::TalkerStart>()) {
        close();
        open_ = Recording{{.talker = start->talker, .audience = event.audience, .began = event.at}};
    } else if (const auto* end = event.as<event::TalkerEnd>();
               end != nullptr && open_ && open_->burst.talker == end->talker) {
        open_->burst.lost = end->lost;
        open_->ended = true;
    } else if (event.as<event::Zeroised>() != nullptr) {
        open_.reset();
        bursts_.clear();
        tapes_.clear();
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

void BurstLog::close() {
    auto recording = std::exchange(open_, std::nullopt);
    if (!recording || recording->tape.empty()) {
        return;
    }
    recording->burst.id = ++last_id_;
    recording->burst.length = audio::duration_of(recording->tape.size());
    bursts_.insert(bursts_.begin(), recording->burst);
    tapes_.push_front(std::move(recording->tape));
    std::size_t kept = 1;
    for (Duration total = bursts_.front().length; kept < std::min(bursts_.size(), most_bursts); ++kept) {
        total += bursts_[kept].length;
        if (total > most_sound) {
            break;
        }
    }
    bursts_.resize(kept);
    tapes_.resize(kept);
}

const BurstLog::Tape* BurstLog::tape_of(int burst) const {
    const auto found = std::ranges::find(bursts_, burst, &KeptBurst::id);
    return found == bursts_.end() ? nullptr : &tapes_[found - bursts_.begin()];
}

}  // namespace talkaround::app
