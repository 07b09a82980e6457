#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "core/basic/reach.hpp"
#include "core/data/content.hpp"
#include "core/fleet/charter.hpp"
#include "core/fleet/directive.hpp"
#include "core/fleet/directory.hpp"
#include "core/keys/key_ring.hpp"
#include "core/security/replay_state.hpp"

namespace talkaround {

/// When a group is heard, if it is not the selected one.
enum class Scan : std::uint8_t {
    off,
    on,        ///< When nothing else is.
    priority,  ///< Even over the selected group.
};

enum class AnswerMode : std::uint8_t { automatic, manual };

struct Membership {
    Group group;
    KeyRing keys;
    Scan scan = Scan::on;
};

/// Tells one of a member's alerts from its others. A radio of the first release knows only the low byte, and its own
/// numbers have no more.
using AlertNumber = std::uint32_t;

/// This radio's emergency alert. It outlasts a restart, since only its user may end it.
struct RaisedAlert {
    Layer2Id group{};
    AlertNumber number = 0;
    bool acknowledged = false;
};

/// Another member's alert. It outlasts a restart too, since its caller may have gone silent.
struct HeldAlert {
    Layer2Id member{};
    Layer2Id group{};
    AlertNumber number = 0;
    std::pair<SessionId, std::uint32_t> order;  ///< The session and counter of the latest announcement that had it.
    bool acknowledged = false;
    std::optional<GeoPosition> position;
};

/// All that one radio is provisioned with, and all that it must remember through a restart.
struct Profile {
    std::shared_ptr<Directory> directory;  ///< This radio's own: it adds to it what it learns over the air.
    Layer2Id self{};
    Identity identity;                    ///< Empty once the radio has been zeroised.
    std::vector<Membership> memberships;  ///< At least one; the first starts selected. Incident groups are last.
    PrivateCallRules private_calls;
    AnswerMode answer = AnswerMode::automatic;
    PublicIdentity fleet;  ///< Its signature vouches for members.

    /// An administrator's: keys that it has made for groups that it is not in, to shut a member out of those.
    std::vector<KeyRing::Head> custody;

    /// For each destination that frames have been heard on.
    std::map<Address, ReplayState> heard;
    std::map<Address, ReplayState> heard_data;

    /// The last messages that were received, by sender and transfer id: a sender may ask again after a restart.
    std::vector<std::pair<Layer2Id, std::uint32_t>> delivered;

    bool presence = true;  ///< It announces itself.
    Reach reach;
    std::optional<RaisedAlert> alert;

    /// The last alerts that this radio's user cancelled or raised anew, oldest first.
    std::vector<AlertNumber> ended_alerts;

    std::vector<HeldAlert> held_alerts;

    FiregroundRules fireground;
    std::string fleet_name;
    Directives directives;
    std::map<Layer2Id, IncidentGroup> incident_groups;
    bool may_patch = true;
    std::vector<std::pair<Layer2Id, std::string>> patches;  ///< Those that it starts: a group, and where it leads.

    const Member& member() const { return *directory->find(self); }
    /// Null unless the radio is in that group.
    const Membership* membership_of(Layer2Id group) const {
        const auto found = std::ranges::find(memberships, group, [](const Membership& one) { return one.group.id; });
        return found == memberships.end() ? nullptr : &*found;
    }
    /// Whether that is an incident group of which another fleet is the host.
    bool is_guest_in(Layer2Id group) const {
        return incident_groups.contains(group) && incident_groups.at(group).charter.host() != fleet;
    }
    Rights rights_in(Layer2Id group) const {
        return is_guest_in(group) ? incident_groups.at(group).charter.bounded(member().rights, fleet) : member().rights;
    }

    /// Whether one member may take and close another's alert. A guest may do that only within its own fleet.
    bool may_command(Layer2Id commander, Layer2Id caller) const {
        const Member* one = directory->find(commander);
        const Member* other = directory->find(caller);
        return one != nullptr && other != nullptr && one->rights.may_command && !directory->is_revoked(commander) &&
               (one->is_foreign() || !other->is_foreign() || !is_guest_in(other->groups.front()));
    }
    /// Whether another member may command. It takes time in proportion to the fleet.
    bool has_commander() const {
        return std::ranges::any_of(directory->members(), [this](const Member* other) {
            return other->rights.may_command && other->id != self && !directory->is_revoked(other->id);
        });
    }
};

}  // namespace talkaround
