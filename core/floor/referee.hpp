#pragma once

#include <cstddef>
#include <optional>

#include "core/basic/random.hpp"
#include "core/floor/timing.hpp"

namespace talkaround {

/// When a listener who hears a double talk speaks up for the rightful talker. Listeners take their chance in a few
/// rounds, few in the first and all by the last, and fall silent on hearing another, so that they do not all answer.
class Referee {
public:
    Referee(const FloorTiming& timing, std::size_t members) : timing_(timing), members_(members) {}

    void retime(const FloorTiming& timing) { timing_ = timing; }

    /// Follows who, if anybody, has the floor by right in a double talk.
    void observe(std::optional<Layer2Id> holder, Instant now, Random& random);

    void spoke(Instant now);

    /// Another listener has spoken up for `holder`. Gives whether that says what this one would have.
    bool stand_down(Layer2Id holder, Instant now, Random& random);

    Instant due() const { return due_; }

private:
    Duration draw_wait(Random& random) const;
    Duration patience();

    FloorTiming timing_;
    std::size_t members_;
    std::optional<Layer2Id> holder_;
    bool is_spokesman_ = false;
    int attempts_ = 0;
    Instant due_ = never;
};

}  // namespace talkaround
