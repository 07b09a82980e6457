#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/basic/time.hpp"
#include "core/fleet/rank.hpp"

namespace talkaround {

enum class OverrideMode : std::uint8_t {
    revoke,  ///< The overridden talker loses the floor.
    dual,    ///< The overridden talker is told, and goes on.
};

/// Whom listeners get when two talk, by the rules or because floor control has failed.
enum class Hear : std::uint8_t { overriding, overridden, both };

/// How far a group's frames are to reach: see docs/design/range.md.
enum class Range : std::uint8_t {
    normal,
    long_range,
    automatic,  ///< Long while a member needs it.
};

struct FloorRules {
    /// A voice frame's index has 16 bits.
    static constexpr Duration longest_time_limit = 20min;
    /// The talker repeats the whole queue beside its voice.
    static constexpr std::size_t longest_queue = 10;

    Duration time_limit = 60s;
    Duration time_warning = 5s;  ///< Before the limit; zero for none.
    std::size_t queue = 0;
    OverrideMode override_mode = OverrideMode::revoke;
    Hear hear = Hear::overriding;
    std::optional<Duration> emergency_time_limit;  ///< Of an emergency burst, if that is not `time_limit`.
    Duration lockout{};  ///< After a time limit, the member's presses are denied for this long, except in an emergency.
    Range range = Range::normal;  ///< A private call goes by the groups that its two members share.

    Duration limit_for(Urgency urgency) const {
        return urgency == Urgency::emergency ? emergency_time_limit.value_or(time_limit) : time_limit;
    }
    friend bool operator==(const FloorRules&, const FloorRules&) = default;
};

/// A fleet's rules for maydays and command, and its own words: see docs/design/fireground.md.
struct FiregroundRules {
    static constexpr std::size_t most_statuses = 12;
    static constexpr std::size_t longest_status = 32;  ///< Bytes.
    static constexpr std::size_t most_texts = 24;
    static constexpr std::size_t longest_text = 160;  ///< Bytes.

    Duration hot_microphone{};  ///< For how long the radio transmits by itself after its user's alert.
    bool silent_mutes_alarm = true;
    Duration roll_call_interval = 10min;  ///< Zero for no reminder.
    bool record_incident = false;
    std::vector<std::string> statuses;
    std::vector<std::string> texts;

    friend bool operator==(const FiregroundRules&, const FiregroundRules&) = default;
};

struct PrivateCallRules {
    FloorRules floor;
    Duration ring_time = 30s;
    Duration hang_time = 10s;  ///< A call ends when nobody has talked for this long.

    friend bool operator==(const PrivateCallRules&, const PrivateCallRules&) = default;
};

}  // namespace talkaround
