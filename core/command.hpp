#pragma once

#include <optional>
#include <string>
#include <variant>

#include "core/event.hpp"
#include "core/fleet/profile.hpp"

// What a user can ask of a radio.

namespace talkaround {
namespace command {

/// The audience is fixed now, whatever is selected later. While the button is down, another press does nothing.
struct Press {
    std::optional<Audience> audience;  ///< The selected group if none.
    Urgency urgency = Urgency::normal;
    bool broadcast = false;
    bool as_button = false;       ///< The terminal gives it the button's urgency, and its audience if it has none.
    bool microphone_live = true;  ///< If it is not, the press is refused rather than falsely permitted.
    bool link_up = true;          ///< Likewise.
    int holder = 0;               ///< Tells apart the programs that share a radio. The screen is 0.
    bool patched = false;         ///< The speech will be a patch's, and not the microphone's.
};

struct Release {
    int holder = 0;  ///< Only a press of this holder's is ended; or, with 0, any.
};

struct Select {
    std::string group;
};

/// It is stored in the profile.
struct SetScan {
    std::string group;
    Scan scan = Scan::on;
};

/// Starts a private call without asking for its floor.
struct Call {
    std::string member;
};

struct Answer {};

/// Rejects a call that rings, or ends one.
struct HangUp {};

/// For an administrator: a new key for one of its groups.
struct Rotate {
    std::optional<std::string> group;  ///< All of them if none.
};

/// For an administrator: shuts a member out of every group, for good.
struct Revoke {
    std::string member;
};

/// For an administrator: stuns a member's radio, revives it, or wipes it.
struct SetStanding {
    std::string member;
    Standing standing = Standing::stunned;
};
/// For an administrator: makes an incident group, or gives the one of that name a new end.
struct OpenIncidentGroup {
    std::string name;
    Duration lasts = 12h;
    std::uint8_t guest_priority = 0;
};
/// For an administrator: of the host's fleet, ends the group; of a guest's, takes that fleet out of it.
struct EndIncidentGroup {
    std::string group;
};
/// For an administrator: looks for another fleet's, to admit that fleet or to be admitted by it.
struct Pair {
    std::optional<std::string> hosted;  ///< The incident group; none for a guest.
};
/// The two administrators' codes are the same.
struct ConfirmCode {
    std::optional<std::string> code;  ///< The other's, if the radio is to compare them.
};
struct CancelPairing {};
struct Send {
    std::optional<Audience> audience;  ///< The selected group if none.
    MessageContent content;
};

/// Gives up on a message, by its number.
struct CancelSend {
    int message = 0;
};

/// To the selected group, until it is cancelled.
struct RaiseAlert {};

struct CancelAlert {};

struct AcknowledgeAlert {
    std::string member;
};

/// For a commander: ends another member's alert.
struct CloseAlert {
    std::string member;
};

/// For a commander. It stands until it is ended, or given anew.
struct GiveOrder {
    OrderKind kind = OrderKind::evacuate;
    std::optional<std::string> group;  ///< All of the radio's if none.
};

struct EndOrder {
    OrderKind kind = OrderKind::evacuate;
};

/// The user answers the open order.
struct Respond {
    std::optional<OrderKind> kind;  ///< The gravest if none.
};

/// Where this radio is. With no position the fix is lost, and the last one grows old.
struct Locate {
    std::optional<GeoPosition> position;
    bool tracked = false;  ///< Every change will be told, so the position does not grow old until then.
    Duration age{};        ///< Of a fix that its source has kept for a while.
};

struct SetBattery {
    int percent = 100;
    bool charging = false;
};

struct ChoosePath {
    WorkScope scope = WorkScope::direct;
};

/// A fault for tests: so many of this radio's next messages of one kind reach nobody.
struct Drop {
    MessageKind message = MessageKind::setup;
    int count = 1;
};

/// Destroys this radio's keys.
struct Zeroise {};

}  // namespace command

using Command =
    std::variant<command::Press, command::Release, command::Select, command::Call, command::Answer, command::HangUp,
                 command::Rotate, command::Revoke, command::Zeroise, command::Send, command::CancelSend,
                 command::RaiseAlert, command::CancelAlert, command::AcknowledgeAlert, command::Locate,
                 command::ChoosePath, command::SetScan, command::CloseAlert, command::GiveOrder, command::EndOrder,
                 command::Respond, command::SetBattery, command::Drop, command::SetStanding, command::OpenIncidentGroup,
                 command::EndIncidentGroup, command::Pair, command::ConfirmCode, command::CancelPairing>;

}  // namespace talkaround
