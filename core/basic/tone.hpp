#pragma once

#include <cstddef>
#include <cstdint>

namespace talkaround {

/// A radio's signals to its user.
enum class Tone : std::uint8_t {
    permit,
    refusal,
    floor_free,
    time_warning,
    alert,
    message,
    waiting,
    queued,
    talker,
    urgent_talker,
    overridden,
    time_out,
    ring,
    answered,
    unheard,
    heard,
    seen,
    evacuate,
    roll_call,
    emergency_speech,
    contact_lost,
    reminder,
};

inline constexpr std::size_t tone_count = static_cast<std::size_t>(Tone::reminder) + 1;

}  // namespace talkaround
