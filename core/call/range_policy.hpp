#pragma once

#include <map>

#include "core/basic/frame.hpp"
#include "core/fleet/profile.hpp"

namespace talkaround {

/// Chooses the range for a destination, from the groups' rules and from which members are far: see
/// docs/design/range.md.
class RangePolicy {
public:
    /// The profile outlives it.
    explicit RangePolicy(const Profile& profile) : profile_(profile) {}

    void note(Distance distance, Instant now);

    /// A group's, or for a member that of the groups that the two share: long before automatic before normal.
    Range rule_for(Address destination) const;

    bool needs_long_range(Address destination, bool emergency, Instant now) const;

private:
    struct Far {
        Instant heard;
        bool sure = false;  ///< Otherwise it was weak once, which is enough only for an emergency.
    };

    const Profile& profile_;
    std::map<Layer2Id, Far> far_;  ///< Members who were far when they were last heard.
};

}  // namespace talkaround
