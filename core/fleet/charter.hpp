#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "core/fleet/directory.hpp"

namespace talkaround {

/// A fleet as another knows it. The name is only its administrator's word.
struct AlliedFleet {
    /// With as much of the name as fits.
    static AlliedFleet of(const std::string& name, const PublicIdentity& keys);

    std::string name;
    PublicIdentity keys;
};

/// The signed, public record of an incident group: see docs/guides/mutual-aid.md.
struct Charter {
    static constexpr std::size_t most_fleets = 8;
    static constexpr Duration longest_life = 72h;

    Group group;
    std::uint32_t serial = 0;  ///< Rises with each amendment.
    std::uint8_t guest_priority = 0;
    bool closed = false;
    std::vector<AlliedFleet> fleets;  ///< The host first, then the guests.
    Member signer;                    ///< The certificate of one of the host's administrators.
    Signature signature{};

    void sign(const Member& administrator, const Identity& identity);
    /// Whether an administrator of the fleet that it names as host has signed it. Anybody can make such a fleet.
    bool is_genuine() const;
    /// A closure holds against any amendment that was made in ignorance of it.
    std::tuple<bool, std::uint32_t, Signature> version() const { return {closed, serial, signature}; }

    const PublicIdentity& host() const { return fleets.front().keys; }
    bool admits(const PublicIdentity& fleet) const;
    /// What is left, in this group, of the rights of a member of `fleet`.
    Rights bounded(Rights rights, const PublicIdentity& fleet) const;
};

void append_fleet(Bytes& out, const AlliedFleet& fleet);
std::optional<AlliedFleet> read_allied_fleet(ByteReader& in);
void append_charter(Bytes& out, const Charter& charter);
/// Does not check the signatures.
std::optional<Charter> read_charter(ByteReader& in);

/// An incident group as one radio holds it.
struct IncidentGroup {
    Charter charter;
    // When it lapses. A clock may be wrong after a restart, so the sooner of these two counts.
    std::uint32_t lapses_on = 0;     ///< Seconds since 1970, by this radio's clock. Once it has left, when that was.
    std::uint32_t seconds_left = 0;  ///< When that was last looked at. Zero once the radio has left the group.

    bool is_live() const { return seconds_left > 0; }
};

}  // namespace talkaround
