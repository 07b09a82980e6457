#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "app/terminal/voice_trace.hpp"
#include "core/security/secret.hpp"
#include "radio/link.hpp"

// What an exercise's host and a trainee's tablet say to each other: see docs/reference/exercises.md. An alternative's
// place is its number on the wire, so new ones go at the end.

namespace talkaround::app::seating {

inline constexpr std::uint8_t version = 1;
inline constexpr std::uint16_t usual_port = 21570;
inline constexpr std::size_t code_digits = 6;
inline constexpr std::size_t longest_trainee = 64;  ///< Bytes of a name.
/// All that the room is told of an exercise, since its title would give the plot away.
inline constexpr std::string_view public_name = "Exercise";

inline constexpr std::size_t longest_from_tablet = 16'384;
inline constexpr std::size_t longest_from_host = 4'000'000;

inline constexpr Duration between_pings = 250ms;

/// Either end gives up a connection that has been silent for this long.
inline constexpr Duration patience = 3s;

/// Stands in until a radio has been on.
inline constexpr LinkTiming timing_of_no_link{40ms, 80ms, 40ms};

// In clear.

struct SeatHello {
    std::uint8_t version = seating::version;
    std::optional<std::uint16_t> seat;  ///< The password is then that seat's token, and otherwise the code.
    Key session{};
    Key share{};
};

struct Answer {
    Key share{};
};

/// In clear, or sealed.
struct Dismissal {
    enum class Cause : std::uint8_t {
        other_version,
        wrong_code,
        too_many_tries,
        no_such_seat,
        seat_taken,
        no_free_seat,
        unseated,
        ended,
    };

    Cause cause = Cause::other_version;
};

// From the tablet.

struct Join {
    bool only_looking = false;
    std::string seat;      ///< Empty for the first that is free.
    bool confirms = true;  ///< It sends Confirm. The first release does not, and leaves this out.
    std::string trainee;
    bool takes_briefings = true;  ///< Earlier releases leave this out, and would end the connection at one.
};

struct Listen {
    std::vector<Address> destinations;
};

struct Withdraw {
    Ticket ticket{};
};

struct Tell {
    std::string event;  ///< A line of the event log.
};

/// The host sends it back.
struct Ping {
    Duration sent{};
};

struct Leave {};

/// See radio::Link::confirm. Only to a host that takes them.
struct Confirm {
    Layer2Id sender{};
    Address destination;
};

// From the host.

enum class SeatState : std::uint8_t { free, taken, lost };

struct SeatEntry {
    std::string name;
    SeatState state = SeatState::free;
};

struct Seats {
    std::string exercise;
    std::vector<SeatEntry> seats;
};

struct Welcome {
    std::uint16_t seat = 0;
    Key token{};
    std::uint32_t time_zero = 0;
    Bytes profile;             ///< Empty for one who comes back.
    bool has_receipts = true;  ///< It takes Confirm, and tells of receipts. The first release leaves this out.
};

struct Standing {
    enum class Condition : std::uint8_t { on_air, paused, radio_off };

    Condition condition = Condition::paused;
    std::uint32_t starts = 0;  ///< What was handed to the link before this changed is gone.
    bool monitored = false;
    GeoPosition fix;
    LinkTiming timing;

    friend bool operator==(const Standing&, const Standing&) = default;
};

/// For the trainee's screen: a JSON object whose keys replace the earlier ones of those names. See
/// docs/reference/exercises.md.
struct Briefing {
    std::string json;
};

using FromTablet =
    std::variant<SeatHello, Join, Listen, OutgoingFrame, Withdraw, Tell, VoiceTrace, Ping, Leave, Confirm>;
using FromHost = std::variant<Answer, Dismissal, Seats, Welcome, Standing, radio::LinkOutput, Ping, Briefing>;

Bytes encode(FromTablet message);
Bytes encode(FromHost message);
std::optional<FromTablet> decode_from_tablet(ByteView bytes);
std::optional<FromHost> decode_from_host(ByteView bytes);

/// For the trainee.
std::string explanation_of(Dismissal::Cause cause);

}  // namespace talkaround::app::seating
