#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "audio/codec.hpp"
#include "audio/format.hpp"
#include "core/overview.hpp"

namespace talkaround::app {

/// Keeps the last few bursts that one radio received, as they left its playout. Emergency bursts are kept apart
/// from the rest, each within these limits, and include those that were not played.
class BurstLog {
public:
    static constexpr std::size_t most_bursts = 10;
    static constexpr Duration most_sound = 3min;

    /// It grows without being copied.
    using Tape = std::deque<float>;

    void note(const Event& event);

    /// What has left the playout, and whether more is to come from it.
    void record(std::span<const float> voice, bool playing);

    /// From the start of a burst until all of it has been played.
    bool receiving() const { return open_.has_value(); }

    /// Newest first.
    const std::vector<KeptBurst>& bursts() const { return bursts_; }

    /// Null if it is no longer kept. Of one that was not played, it has at least `samples` if the burst is that long.
    const Tape* tape_of(int burst, std::size_t samples = 0);

    void note_replayed(int burst);

private:
    struct Recording {
        KeptBurst burst;
        Tape tape;
        bool ended = false;
        bool superseded = false;
    };

    struct Kept {
        Tape tape;
        std::deque<Bytes> frames;  ///< Not yet decoded. To decode a long burst at once would hold up the radio.
        std::optional<audio::Decoder> decoder;
    };

    void forget_parts(const std::string& talker, Instant began);
    void close();
    void keep(KeptBurst burst, Kept kept);

    std::optional<Recording> open_;
    std::vector<KeptBurst> bursts_;
    std::map<int, Kept> kept_;  ///< By id.
    int last_id_ = 0;
};

}  // namespace talkaround::app
