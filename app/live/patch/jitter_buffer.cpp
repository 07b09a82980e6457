#include "app/live/patch/jitter_buffer.hpp"

#include <algorithm>

#include "audio/level.hpp"

namespace talkaround::app {
namespace {

/// After so long without a packet the sender has stopped, and its next packet starts a new stream.
constexpr Duration longest_concealed = 200ms;

/// A packet this far from the last, as when a gateway restarts, starts a new stream: RFC 3550, A.1, MAX_MISORDER.
constexpr int most_misordered = 100;

/// With more than this waiting, as from a sender whose clock is fast, long pauses are shortened.
constexpr Duration most_held_in_silence = 300ms;
constexpr float silent_power = 1e-4F;  // -40 dBFS
constexpr Duration shortest_pause = 500ms;

/// Beyond these the oldest packet is given up.
constexpr Duration most_held = 3s;
constexpr std::size_t most_held_packets = 300;

}  // namespace

void JitterBuffer::insert(std::uint16_t sequence, ByteView payload, Duration length, Instant now) {
    const int ahead = static_cast<std::int16_t>(sequence - highest_);
    if (starts_ == never || std::abs(ahead) > most_misordered) {
        waiting_.clear();
        held_ = concealed_ = {};
        highest_ = sequence;
        next_.reset();
        starts_ = now + depth;
    }
    last_arrival_ = now;
    const std::int64_t number = highest_ + static_cast<std::int16_t>(sequence - highest_);
    highest_ = std::max(highest_, number);
    if (number >= next_.value_or(number) &&
        waiting_.try_emplace(number, Waiting{{payload.begin(), payload.end()}, length}).second) {
        held_ += length;
    }
    while (held_ > most_held || waiting_.size() > most_held_packets) {
        held_ -= waiting_.extract(waiting_.begin()).mapped().length;
    }
}

// With nothing waiting it conceals and keeps its place, so a late packet is still played. Once a later one has come,
// the time that was concealed counts for those that are missing.
void JitterBuffer::decode_next() {
    const auto first = waiting_.begin();
    const Duration missing = first == waiting_.end()
                                 ? longest_concealed
                                 : (first->first - next_.value_or(first->first)) * first->second.length;
    if (concealed_ < std::min(missing, longest_concealed)) {
        const audio::Sound guess = codec_->conceal();
        concealed_ += audio::duration_of(guess.size());
        return sound_.push(guess);
    }
    if (first == waiting_.end()) {
        starts_ = never;
        return;
    }
    const audio::Sound sound = codec_->decode(first->second.payload);
    held_ -= first->second.length;
    pause_ = audio::power_of(sound) > silent_power ? 0s : pause_ + first->second.length;
    if (held_ <= most_held_in_silence || pause_ < shortest_pause) {
        sound_.push(sound);
    }
    next_ = first->first + 1;
    concealed_ = {};
    waiting_.erase(first);
}

audio::FrameSamples JitterBuffer::pull(Instant now) {
    audio::FrameSamples frame{};
    while (sound_.size() < frame.size() && starts_ <= now) {
        decode_next();
    }
    const std::size_t count = std::min(frame.size(), sound_.size());
    std::copy_n(sound_.view().begin(), count, frame.begin());
    sound_.pop(count);
    return frame;
}

}  // namespace talkaround::app
