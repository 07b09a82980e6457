#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>

#include "core/basic/frame.hpp"
#include "core/security/primitives.hpp"

namespace talkaround {

/// A signed, public statement of how one thing in a fleet now stands. Every radio keeps the latest for each slot, and
/// passes it on to those who lack it. docs/design/security.md has the rules.
struct Directive {
    /// In the order in which they are sent. core/directives/bodies.hpp has what each says.
    enum class Kind : std::uint8_t { standing, obedience, consent, member, group, rules, texts, keys };

    struct Slot {
        Kind kind = Kind::standing;
        Layer2Id subject{};  ///< A member, a group, or 0 for the whole fleet.
        std::uint16_t part = 0;

        friend constexpr auto operator<=>(const Slot&, const Slot&) = default;
    };
    static constexpr Slot last_slot{Kind::keys, Layer2Id{0xFFFFFF}, 0xFFFF};

    /// Of two for one slot the greater holds. The start of the signature decides between equal serials.
    using Version = std::pair<std::uint32_t, std::uint32_t>;

    /// In place of an administrator's id: the fleet's own key has signed.
    static constexpr Layer2Id by_fleet{};
    /// The serial of a wipe, which nothing can follow.
    static constexpr std::uint32_t last_serial = std::numeric_limits<std::uint32_t>::max();
    /// With the rest, it fits the largest frame.
    static constexpr std::size_t longest_body = 3900;

    Slot slot;
    Layer2Id issuer = by_fleet;
    std::uint32_t serial = 0;
    Bytes body;
    Signature signature{};

    void sign(const Identity& signer);
    bool is_signed_by(const PublicIdentity& signer) const;
    Version version() const { return {serial, ByteReader(signature).number<std::uint32_t>()}; }
};

/// Shared, since a profile is copied whenever it is stored.
using Directives = std::map<Directive::Slot, std::shared_ptr<const Directive>>;

/// Null if there is none.
const Directive* directive_in(const Directives& directives, Directive::Slot slot);
/// Keeps it unless a later one is held. Gives whether it did.
bool keep_if_later(Directives& directives, Directive directive);

void append_slot(Bytes& out, Directive::Slot slot);
Directive::Slot read_slot(ByteReader& in);
void append_directive(Bytes& out, const Directive& directive);
/// Checks neither the signature nor the body.
std::optional<Directive> read_directive(ByteReader& in);

}  // namespace talkaround
