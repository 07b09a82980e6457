#pragma once

#include <vector>

#include "core/output.hpp"

namespace talkaround::app {

/// What an exercise is told of one radio's speech. Times are spans from now, so no two clocks need agree.
struct VoiceTrace {
    struct Spoken {
        VoiceFrame frame;
        Duration age{};  ///< Since its first sample entered the microphone.
    };

    /// Once for each time that a talker is presented, when the link has shown its pace.
    struct Played {
        Layer2Id talker{};
        std::uint32_t index = 0;
        Duration wait{};  ///< Until that frame's first sample leaves playout.
    };

    std::vector<Spoken> spoken;
    std::vector<Played> played;
    std::vector<Speech> heard;  ///< Only while the radio is monitored.

    bool empty() const { return spoken.empty() && played.empty() && heard.empty(); }
};

}  // namespace talkaround::app
