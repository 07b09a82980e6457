#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audio/codec.hpp"

namespace talkaround::app {

/// What a line has for one frame's time.
struct LineInput {
    struct Frame {
        std::uint32_t source = 0;
        audio::FrameSamples samples{};
        std::optional<bool> carrier;  ///< Whether the source is active, if the line knows that without listening.
        bool deaf = false;            ///< The line cannot hear the source just now, and gives silence.
    };

    std::vector<Frame> frames;  ///< One for each source that it knows of, silent or not.
    std::string complaint;      ///< Of input that it has refused.
};

/// Speech to and from a system with no floor control. Each frame's time has one call of read() and one of write().
class VoiceLine {
public:
    virtual ~VoiceLine() = default;

    /// Call it every few milliseconds. As Patch::tend().
    virtual std::optional<std::string> tend(Instant now) = 0;

    virtual LineInput read(Instant now) = 0;

    /// Null between bursts.
    virtual void write(const audio::FrameSamples* speech, Instant now) = 0;
};

}  // namespace talkaround::app
