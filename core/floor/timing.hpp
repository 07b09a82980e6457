#pragma once

#include <algorithm>

#include "core/basic/frame.hpp"
#include "core/basic/voice.hpp"

namespace talkaround {

/// Every floor-control duration, worked out from the link's. The comments give the values on Mode 2.
struct FloorTiming {
    constexpr explicit FloorTiming(LinkTiming link)
        : turn(std::max(link.turn, voice_frame_duration)),
          round(std::max(turn, Duration{40ms})),
          answer(link.latency + turn),
          request_guard(std::max(6 * answer, Duration{744ms})),
          request_memory(answer + link.jitter),
          refresh(std::max(3 * turn, Duration{100ms})),
          on_air(2 * turn + link.jitter),
          stall(3 * refresh + turn),
          vanish(3 * refresh + answer + link.jitter),
          queue_retry(2 * answer),
          queue_turn(answer + turn) {}

    Duration turn;            ///< 40 ms: from one chance to send to the next.
    Duration round;           ///< 40 ms: the step in which listeners take their chance to speak up.
    Duration answer;          ///< 124 ms: for a message to arrive and its effect to show.
    Duration request_guard;   ///< 744 ms: a SETUP not aired by then is refused. A radio starts up sooner.
    Duration request_memory;  ///< 164 ms: another's SETUP keeps the floor busy this long without voice.
    Duration refresh;         ///< 120 ms: between a talker's Floor Taken messages.
    Duration on_air;          ///< 120 ms: a talker heard this recently counts in a double talk.
    Duration stall;           ///< 400 ms: a radio that has not run for this long may have vanished for some listener.
    Duration vanish;          ///< 524 ms: a talker unheard for this long has gone.
    Duration queue_retry;     ///< 248 ms: between requests for a place in the queue.
    Duration queue_turn;      ///< 164 ms: each place in the queue has this long to take a free floor.

    // A talker is told that nobody receives it when these run out. They are the same on every link, since the user must
    // know within a second. A link has a receipt at least every 100 ms, and each relay delays it by as much.
    static constexpr Duration first_receipt = 800ms;  ///< From the grant.
    static constexpr Duration next_receipt = 600ms;   ///< From the last receipt.
};

}  // namespace talkaround
