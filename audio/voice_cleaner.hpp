#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

#include "audio/format.hpp"

struct SpeexPreprocessState_;

namespace talkaround::audio {

/// Takes steady noise out of a microphone's sound, and brings soft and loud voices to one level. Feed it between bursts
/// too, so that it knows the noise when one begins.
class VoiceCleaner {
public:
    /// Sound comes out from one to two blocks late.
    static constexpr Duration block_length = 10ms;

    VoiceCleaner();

    /// Valid until the next call.
    std::span<const float> clean(std::span<const float> samples);

private:
    std::unique_ptr<SpeexPreprocessState_, void (*)(SpeexPreprocessState_*)> state_;
    std::array<std::int16_t, samples_in(block_length)> block_{};
    std::size_t filled_ = 0;
    Sound cleaned_;
};

}  // namespace talkaround::audio
