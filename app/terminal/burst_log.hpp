#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "audio/format.hpp"
#include "core/overview.hpp"

namespace talkaround::app {

/// Keeps the last few bursts that one radio received, as they left its playout.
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

    /// Null if it is no longer kept.
    const Tape* tape_of(int burst) const;

private:
    struct Recording {
        KeptBurst burst;
        Tape tape;
        bool ended = false;
    };

    void close();

    std::optional<Recording> open_;
    std::vector<KeptBurst> bursts_;
    std::deque<Tape> tapes_;  ///< One for each of `bursts_`.
    int last_id_ = 0;
};

}  // namespace talkaround::app
