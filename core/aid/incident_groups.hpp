#pragma once

#include <functional>
#include <map>
#include <vector>

#include "core/directives/bodies.hpp"
#include "core/directives/directive_gossip.hpp"
#include "core/keys/key_context.hpp"

namespace talkaround {

/// Gives the radio's own idea of the seconds since 1970.
using DateSource = std::function<std::uint32_t()>;

/// One radio's incident groups. It joins one when it has both its own fleet's consent and a charter that admits its
/// fleet, passes the charter on, and leaves when the time is up. docs/guides/mutual-aid.md has the rules.
class IncidentGroups {
public:
    static constexpr std::size_t most_at_once = 4;

    /// The context and the gossip outlive it.
    IncidentGroups(KeyContext& context, DirectiveGossip& gossip, DateSource date)
        : context_(context), gossip_(gossip), date_(std::move(date)) {}

    /// This fleet, as others are told of it.
    AlliedFleet own_fleet() const;
    /// Those of the groups that it is in, may join, or has lately left.
    std::vector<Address> destinations() const;
    /// `never` unless the radio is in that group.
    Instant lapse_of(Layer2Id group) const;

    // For an administrator.

    /// An administrator answers for one group at a time.
    bool answers_for_one() const;
    /// Whether this radio could be in such a group: its id is that of no other.
    bool could_join(const Charter& charter) const;
    /// Gives the group, which has no key yet.
    Layer2Id make(const std::string& name, Duration lasts, std::uint8_t guest_priority, Instant now);
    /// These three are for a group that this fleet hosts.
    void set_end(Layer2Id group, Duration lasts, Instant now);
    void admit(Layer2Id group, const AlliedFleet& fleet, Instant now);
    /// As the host, for everybody; as a guest, for this fleet.
    void end(Layer2Id group, Instant now);
    void consent_to(const Charter& charter, Instant now);

    void start(Instant now);
    /// The consents, or a group's expulsions, have changed.
    void review(Instant now);
    std::optional<Refusal> hear(const fleet_message::CharterNotice& notice, const IncomingFrame& frame, Instant now);

    void advance(Instant now);
    Instant next_deadline() const;

private:
    using Consent = directive::Consent;

    struct Timing {
        Trickle notices;
        Instant lapse = never;
        Instant warning = never;
    };

    std::optional<Consent> consent_for(Layer2Id group) const;
    void issue(Layer2Id administrator, const Consent& consent, Instant now);
    std::optional<Refusal> check(const fleet_message::CharterNotice& notice, Layer2Id sender, Instant now);
    void amend(Charter charter, Duration lasts, Instant now);
    void adopt(const Charter& charter, Duration left, Instant now);
    void set_lapse(Layer2Id group, Duration left, Instant now);
    void join(const Charter& charter);
    void leave(Layer2Id group, LeaveReason reason);
    void forget_old_groups();
    void send_notice(Layer2Id group, Instant now);

    KeyContext& context_;
    DirectiveGossip& gossip_;
    DateSource date_;
    std::map<Layer2Id, Timing> timings_;  ///< For each of the profile's incident groups, from the start.
    Instant consent_expires_ = never;     ///< This administrator's own, while it is not in that group.
};

}  // namespace talkaround
