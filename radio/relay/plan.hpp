#pragma once

#include <functional>
#include <optional>

#include "core/basic/reach.hpp"

namespace talkaround::radio {

/// What relaying is told of its radio and of the fleet.
struct MeshPlan {
    Layer2Id self{};
    Reach reach;

    /// The longest between a member's announcements. None if members make none, and so cannot be known to be covered.
    std::optional<Duration> presence;

    /// A member's home group. None for a stranger or one who has been revoked.
    std::function<std::optional<Layer2Id>(Layer2Id)> home_of;
};

}  // namespace talkaround::radio
