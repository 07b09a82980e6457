#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "audio/format.hpp"
#include "core/basic/tone.hpp"

namespace talkaround::audio {

/// The radio's signals to its user. Any of them can sound together.
class Tones {
public:
    /// Starts `tone` from its beginning. The refusal goes on until it is stopped; the others end by themselves.
    void play(Tone tone);

    /// Fades `tone` out. A refusal first lasts long enough to be noticed.
    void stop(Tone tone);

    /// Adds the next samples to `out`, and keeps the sum within full scale.
    void mix_into(std::span<float> out);

    bool playing() const;

private:
    struct Voice {
        bool active = false;
        bool stopping = false;
        std::size_t position = 0;  ///< Samples since play().
        float envelope = 0;
        float phase = 0;  ///< Radians.
        float hertz = 0;
    };

    static float next_sample(Tone tone, Voice& voice);

    std::array<Voice, tone_count> voices_{};
};

}  // namespace talkaround::audio
