#pragma once

#include <algorithm>
#include <vector>

#include "core/basic/time.hpp"

namespace talkaround::radio {

/// Keeps timing from going round in a loop. Whoever is nearer the head of a chain than we have been cannot have its
/// timing from us. Whoever is further may, until the news that we lost it has had time to reach them.
template <class Head>
class LoopGuard {
public:
    /// We are `depth` steps from `head`.
    void record(Head head, int depth, Instant now) {
        std::erase_if(positions_, [&](const Position& position) { return position.head == head; });
        if (positions_.size() == capacity) {
            positions_.erase(positions_.begin());
        }
        positions_.push_back({head, depth, now});
    }

    /// Whether to take timing from one that is `depth` steps from `head`. A loss travels one step in each `step`.
    bool admits(Head head, int depth, Instant now, Duration step) const {
        const auto position = std::ranges::find(positions_, head, &Position::head);
        return position == positions_.end() || depth == 0 || depth < position->depth ||
               now - position->held > (depth - position->depth + 1) * step + slack;
    }

private:
    static constexpr std::size_t capacity = 8;
    static constexpr Duration slack = 120ms;  ///< Neighbours last heard the head at different times.

    struct Position {
        Head head{};
        int depth = 0;
        Instant held;
    };

    std::vector<Position> positions_;
};

}  // namespace talkaround::radio
