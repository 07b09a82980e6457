#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "core/basic/frame.hpp"
#include "core/data/content.hpp"
#include "core/fleet/profile.hpp"
#include "core/security/envelope.hpp"

// What a sealed frame of data holds: see docs/design/messages.md.

namespace talkaround {

/// Drawn by the sender for each message.
enum class TransferId : std::uint32_t {};

namespace data {

inline constexpr std::size_t piece_size = 512;

constexpr std::size_t pieces_in(std::size_t size) {
    return (size + piece_size - 1) / piece_size;
}

/// An earlier text of the same sender that is still under way.
struct EarlierText {
    Address destination;
    TransferId id{};

    friend bool operator==(EarlierText, EarlierText) = default;
};

/// A message's place in time and among its sender's texts.
struct Sequence {
    static constexpr std::size_t most_earlier = 32;

    Duration age{};                  ///< In whole milliseconds.
    std::uint8_t cleared = 0;        ///< A bit for each who is polled, from the lowest: it lacks no earlier text.
    std::vector<EarlierText> after;  ///< Any other addressee must first have those of these that were sent to it.

    friend bool operator==(const Sequence&, const Sequence&) = default;
};

/// Describes a message, and asks some of its addressees how much of it they have.
struct Offer {
    static constexpr std::size_t longest_inline = 160;
    static constexpr std::size_t most_polled = 8;

    TransferId id{};
    std::uint8_t round = 0;  ///< 0 only in the first.
    MessageContent::Kind kind = MessageContent::Kind::text;
    std::uint32_t size = 0;
    std::string name;
    Bytes body;                        ///< The content if is_inline(), or else its digest.
    std::vector<Layer2Id> polled;      ///< They answer in this order.
    std::optional<Sequence> sequence;  ///< The first release sends none, and ignores it.

    bool is_inline() const { return size <= longest_inline; }

    friend bool operator==(const Offer&, const Offer&) = default;
};

/// The only one that is not signed: the offer's digest stands for it.
struct Piece {
    TransferId id{};
    std::uint16_t index = 0;
    Bytes bytes;

    friend bool operator==(const Piece&, const Piece&) = default;
};

struct Receipt {
    enum class State : std::uint8_t {
        partial,
        complete,
        refused,
        waiting,  ///< It has no room yet, or lacks an earlier text. Only for an offer that has a sequence.
    };

    static constexpr std::size_t most_runs = 96;

    TransferId id{};
    std::uint8_t round = 0;
    State state = State::partial;
    std::vector<std::uint16_t> runs;  ///< Of pieces that it has and lacks in turn, from the first, as far as they go.

    friend bool operator==(const Receipt&, const Receipt&) = default;
};

/// Whom a member hears, of the group's members by rising id. An announcement has room for one page in its block.
struct Hearing {
    static constexpr std::size_t page_size = 16;
    static constexpr std::size_t pages = 16;

    std::uint8_t members = 0;  ///< Their number, modulo 16.
    std::uint8_t page = 0;
    std::uint16_t heard = 0;  ///< From the lowest bit.

    friend bool operator==(Hearing, Hearing) = default;
};

/// Whether an alert's number is one of the first release's.
constexpr bool is_short(AlertNumber number) {
    return number <= 0xFFU;
}

/// What changes slowly, and so is not in every announcement.
struct Condition {
    std::optional<std::uint8_t> battery;  ///< Per cent.
    std::string status_name;

    friend bool operator==(const Condition&, const Condition&) = default;
};

/// All that a member says of itself.
struct Announcement {
    WorkStatus status = WorkStatus::none;
    std::optional<GeoPosition> position;
    std::optional<AlertNumber> alert;
    bool acknowledged = false;
    std::optional<Hearing> hears;
    std::optional<AlertNumber> cancelled;  ///< By its user. Never beside `alert`.

    // Earlier releases send none of the rest, and ignore it.
    std::optional<std::uint16_t> position_age;  ///< Seconds.
    std::optional<std::uint16_t> alert_age;     ///< Seconds. Its sender goes on repeating the alert every 2 s.
    std::optional<Layer2Id> commanded_by;
    std::optional<Condition> condition;
    PatchUse patch;

    friend bool operator==(const Announcement&, const Announcement&) = default;
};

struct Acknowledgement {
    Layer2Id member{};
    AlertNumber alert = 0;

    /// One from the first release has only the low byte.
    bool answers(AlertNumber number) const { return alert == (is_short(alert) ? number & 0xFFU : number); }

    friend bool operator==(const Acknowledgement&, const Acknowledgement&) = default;
};

/// To a member whose announcements have dropped an alert without cancelling it.
struct AlertReminder {
    Layer2Id member{};
    AlertNumber alert = 0;
    SessionId session;  ///< Of such an announcement.

    friend bool operator==(const AlertReminder&, const AlertReminder&) = default;
};

/// From a commander: the alert is over.
struct Closure {
    Layer2Id member{};
    AlertNumber alert = 0;
    std::uint16_t serial = 0;  ///< Tells a repeat from a new decision to close the same alert.

    friend bool operator==(Closure, Closure) = default;
};

struct Order {
    std::uint32_t id = 0;  ///< Counts up from a number that is drawn at each start.
    OrderKind kind = OrderKind::evacuate;
    bool ended = false;
    Duration age{};  ///< In whole milliseconds.

    friend bool operator==(Order, Order) = default;
};

/// An addressee's user has answered.
struct Response {
    Layer2Id commander{};
    std::uint32_t order = 0;

    friend bool operator==(Response, Response) = default;
};

/// From the commander: these members' responses have come.
struct Confirmation {
    static constexpr std::size_t most_members = 16;

    std::uint32_t order = 0;
    std::vector<Layer2Id> members;

    friend bool operator==(const Confirmation&, const Confirmation&) = default;
};

}  // namespace data

using DataMessage = std::variant<data::Offer, data::Piece, data::Receipt, data::Announcement, data::Acknowledgement,
                                 data::AlertReminder, data::Closure, data::Order, data::Response, data::Confirmation>;

Bytes encode_data_message(const DataMessage& message);

/// Nothing for one that is malformed or over a limit.
std::optional<DataMessage> decode_data_message(ByteView bytes);

}  // namespace talkaround
