#pragma once

#include <optional>
#include <ranges>
#include <string>
#include <variant>
#include <vector>

#include "core/event.hpp"
#include "core/fleet/profile.hpp"
#include "core/keys/key_messages.hpp"

// What each kind of Directive says.
namespace talkaround {
namespace directive {

/// How a member stands: by the word of the fleet or an administrator or, as its obedience, by its own radio's.
struct Status {
    Standing standing = Standing::active;
};

/// An administrator's word that the fleet's radios take part in an incident group. Its subject is that administrator.
struct Consent {
    enum class State : std::uint8_t {
        open,
        expired,    ///< No radio joins, and those who have joined stay until the group lapses.
        withdrawn,  ///< Every radio leaves.
    };

    State state = State::open;
    Layer2Id group{};
    PublicIdentity host;
};

/// All that a fleet file says of one member.
struct MemberSettings {
    Member certificate;
    std::vector<Scan> scans;  ///< For each of its groups.
    std::optional<Hear> hear;
    AnswerMode answer = AnswerMode::automatic;
    Reach reach;
    bool may_patch = true;
};

struct FleetRules {
    PrivateCallRules private_calls;
    FiregroundRules fireground;  ///< Without its texts, which would not fit.
};

using Texts = std::vector<std::string>;

/// By Directive::Kind. A group's keys take one directive for every four members.
using Body = std::variant<Status, Consent, MemberSettings, Group, FleetRules, Texts, key_message::Grant>;

}  // namespace directive

Bytes encode_body(const directive::Body& body);
/// None if it is malformed, or does not fit its slot.
std::optional<directive::Body> decode_body(const Directive& directive);

/// Of the directive in a slot, if there is one.
template <class Body>
std::optional<Body> body_in(const Directives& directives, Directive::Slot slot) {
    const Directive* held = directive_in(directives, slot);
    auto body = held != nullptr ? decode_body(*held) : std::nullopt;
    return body ? std::optional{std::get<Body>(std::move(*body))} : std::nullopt;
}

/// Those of one kind, in the order of their slots.
inline auto directives_of(const Directives& directives, Directive::Kind kind) {
    return std::ranges::subrange(
        directives.lower_bound({kind}),
        directives.upper_bound({kind, Directive::last_slot.subject, Directive::last_slot.part}));
}

Standing standing_of(const Directives& directives, Layer2Id member);
/// Whether the member's radio has said that it has obeyed its present standing.
bool has_obeyed(const Directives& directives, Layer2Id member);

}  // namespace talkaround
