#pragma once

#include <compare>
#include <cstdint>
#include <tuple>

namespace talkaround {

enum class Urgency : std::uint8_t { normal, imminent_peril, emergency };

/// What decides an override, the weightiest first.
struct Rank {
    Urgency urgency = Urgency::normal;
    bool broadcast = false;
    std::uint8_t priority = 0;

    /// The speech comes from another system, through a patch. That travels with the rank, and decides nothing.
    bool patched = false;

    friend constexpr std::strong_ordering operator<=>(const Rank& one, const Rank& other) {
        return std::tie(one.urgency, one.broadcast, one.priority) <=>
               std::tie(other.urgency, other.broadcast, other.priority);
    }
    friend constexpr bool operator==(const Rank& one, const Rank& other) { return std::is_eq(one <=> other); }
};

/// What a member is provisioned to do.
struct Rights {
    std::uint8_t priority = 0;
    Urgency highest_urgency = Urgency::emergency;
    bool receive_only = false;
    bool may_broadcast = false;
    bool admin = false;        ///< May rotate keys and revoke members.
    bool may_command = false;  ///< May give orders, and take and close an alert.

    constexpr bool allow(Rank rank) const {
        return !receive_only && rank.urgency <= highest_urgency && rank.priority <= priority &&
               (may_broadcast || !rank.broadcast);
    }
};

}  // namespace talkaround
