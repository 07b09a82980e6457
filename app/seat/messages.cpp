#include "app/seat/messages.hpp"

#include <cmath>

#include "app/support/archive.hpp"

namespace talkaround::app::seating {
namespace {

template <class Value, class Kind>
constexpr bool is = std::is_same_v<Value, Kind>;

/// The last value of each enumeration.
template <class Value>
constexpr Value last_of() {
    return std::get<Value>(std::tuple{Address::Kind::unit, PacketPriority::bulk, FrameProgress::Stage::dropped,
                                      SyncReference::group, Codec::opus, Dismissal::Cause::ended, SeatState::lost,
                                      Standing::Condition::radio_off, Layer2Id{0xFFFFFF}, Ticket{~std::uint64_t{}}});
}

// The members of each structure, in their order on the wire. `io.check` refuses what the receiver could not use.
// `io.added` is for a last member that the first release does not send, and that is then empty or false.
template <class Io, class One>
void lay_out(Io& io, One& one) {
    if constexpr (is<One, SeatHello>) {
        io(one.version, one.seat, one.session, one.share);
    } else if constexpr (is<One, Answer>) {
        io(one.share);
    } else if constexpr (is<One, Dismissal>) {
        io(one.cause);
    } else if constexpr (is<One, Join>) {
        io(one.only_looking, one.seat), io.added(one.confirms);
    } else if constexpr (is<One, Confirm>) {
        io(one.sender, one.destination);
    } else if constexpr (is<One, Listen>) {
        io(one.destinations), io.check(one.destinations.size() <= 64);
    } else if constexpr (is<One, Withdraw>) {
        io(one.ticket);
    } else if constexpr (is<One, Tell>) {
        io(one.event);
    } else if constexpr (is<One, Ping>) {
        io(one.sent);
    } else if constexpr (is<One, SeatEntry>) {
        io(one.name, one.state);
    } else if constexpr (is<One, Seats>) {
        io(one.exercise, one.seats);
    } else if constexpr (is<One, Welcome>) {
        io(one.seat, one.token, one.time_zero, one.profile), io.added(one.has_receipts);
    } else if constexpr (is<One, Standing>) {
        io(one.condition, one.starts, one.monitored, one.fix.latitude, one.fix.longitude, one.timing);
    } else {
        static_assert(std::is_empty_v<One>);
    }
}

template <class Io>
void lay_out(Io& io, Address& one) {
    io(one.kind, one.id);
}

template <class Io>
void lay_out(Io& io, Precedence& one) {
    io(one.urgency, one.overriding), io.check(one.urgency <= 3);
}

template <class Io>
void lay_out(Io& io, OutgoingFrame& one) {
    io(one.ticket, one.destination, one.priority, one.robust, one.payload, one.precedence, one.caution);
    io.check(!one.payload.empty() && one.caution >= 0 && one.caution <= 100);
}

template <class Io>
void lay_out(Io& io, IncomingFrame& one) {
    io(one.source, one.destination, one.payload, one.priority, one.precedence, one.signal);
}

template <class Io>
void lay_out(Io& io, FrameProgress& one) {
    io(one.ticket, one.stage);
}

template <class Io>
void lay_out(Io& io, LinkLoss& one) {
    io(one.destination, one.preempted);
}

template <class Io>
void lay_out(Io& io, radio::SyncStatus& one) {
    io(one.source, one.reference);
}

template <class Io>
void lay_out(Io& io, radio::LinkOutput& one) {
    io(one.frames, one.progress, one.losses, one.sync), io.added(one.receipts);
}

template <class Io>
void lay_out(Io& io, LinkTiming& one) {
    io(one.turn, one.latency, one.jitter, one.loss_percent);
    io.check(one.turn >= 1ms && std::max({one.turn, one.latency, one.jitter}) <= 10s && one.loss_percent >= 0 &&
             one.loss_percent <= 100);
}

template <class Io>
void lay_out(Io& io, VoiceFrame& one) {
    io(one.index, one.codec, one.data), io.check(one.data.size() <= 2 * voice_frame_size);
}

template <class Io>
void lay_out(Io& io, VoiceTrace::Spoken& one) {
    io(one.frame, one.age), io.check(one.age <= 10s);
}

template <class Io>
void lay_out(Io& io, VoiceTrace::Played& one) {
    io(one.talker, one.index, one.wait), io.check(one.wait <= 10s);
}

template <class Io>
void lay_out(Io& io, Speech& one) {
    io(one.stream, one.action);
}

template <class Io>
void lay_out(Io& io, VoiceTrace& one) {
    io(one.spoken, one.played, one.heard);
}

constexpr std::size_t count_width = 3;
constexpr std::size_t duration_width = 6;
constexpr double steps_in_a_decibel = 10;

struct Packer {
    template <class... Values>
    void operator()(Values&... values) {
        (put(values), ...);
    }

    static void check(bool /*holds*/) {}

    template <class Value>
    void added(Value& value) {
        put(value);
    }

    template <class Value>
    void put(Value& value) {
        if constexpr (std::is_integral_v<Value> || std::is_enum_v<Value>) {
            append_number(out, static_cast<std::uint64_t>(value), sizeof value);
        } else if constexpr (is<Value, Duration>) {
            append_number(out, value.count(), duration_width);
        } else if constexpr (is<Value, Db>) {
            append_number(out, std::lround(value.value * steps_in_a_decibel), 2);
        } else if constexpr (is<Value, Key>) {
            append(out, value);
        } else if constexpr (requires { value.has_value(); }) {
            out.push_back(value ? 1 : 0);
            if (value) {
                put(*value);
            }
        } else if constexpr (requires { value.valueless_by_exception(); }) {
            append_number(out, value.index(), 1);
            std::visit([&](auto& one) { put(one); }, value);
        } else if constexpr (requires { value.begin(); }) {
            append_number(out, value.size(), count_width);
            for (auto& item : value) {
                put(item);
            }
        } else {
            lay_out(*this, value);
        }
    }

    Bytes out;
};

struct Unpacker {
    template <class... Values>
    void operator()(Values&... values) {
        (get(values), ...);
    }

    void check(bool holds) { sound = sound && holds && !in.overrun(); }

    template <class Value>
    void added(Value& value) {
        value = {};
        if (!in.rest().empty()) {
            get(value);
        }
    }

    template <class Value>
    void get(Value& value) {
        if constexpr (std::is_integral_v<Value>) {
            value = in.number<Value>();
        } else if constexpr (std::is_enum_v<Value>) {
            value = in.number<Value>();
            check(value <= last_of<Value>());
        } else if constexpr (is<Value, Duration>) {
            value = Duration{in.number<std::int64_t>(duration_width)};
        } else if constexpr (is<Value, Db>) {
            value = {in.number<std::int16_t>() / steps_in_a_decibel};
        } else if constexpr (is<Value, Key>) {
            in.fill(value);
        } else if constexpr (requires { value.has_value(); }) {
            if (in.number<bool>()) {
                get(value.emplace());
            }
        } else if constexpr (requires { value.valueless_by_exception(); }) {
            const auto index = in.number<std::size_t>(1);
            check(index < std::variant_size_v<Value>);
            value = alternative_at<Value>(sound ? index : 0);
            std::visit([&](auto& one) { get(one); }, value);
        } else if constexpr (requires { value.begin(); }) {
            for (auto left = in.number<std::size_t>(count_width); left > 0 && sound && !in.overrun(); --left) {
                value.push_back({});
                get(value.back());
            }
        } else {
            lay_out(*this, value);
        }
    }

    ByteReader in;
    bool sound = true;
};

template <class Message>
Bytes packed(Message message) {
    Packer packer;
    packer(message);
    return std::move(packer.out);
}

// Bytes after the last member are for later releases.
template <class Message>
std::optional<Message> unpacked(ByteView bytes) {
    Unpacker unpacker{ByteReader(bytes)};
    Message message;
    unpacker(message);
    return unpacker.sound && !unpacker.in.overrun() ? std::optional{std::move(message)} : std::nullopt;
}

}  // namespace

Bytes encode(FromTablet message) {
    return packed(std::move(message));
}

Bytes encode(FromHost message) {
    return packed(std::move(message));
}

std::optional<FromTablet> decode_from_tablet(ByteView bytes) {
    return unpacked<FromTablet>(bytes);
}

std::optional<FromHost> decode_from_host(ByteView bytes) {
    return unpacked<FromHost>(bytes);
}

std::string explanation_of(Dismissal::Cause cause) {
    constexpr std::array explanations{
        "The trainer's console is of another release than this app",
        "The code is wrong. Read it from the trainer's console",
        "Too many wrong codes have been tried. Wait a minute",
        "The exercise has no seat of that name",
        "Another tablet has that seat",
        "The exercise has no free seat",
        "This tablet no longer has the seat. Leave, and join again",
        "The exercise has ended",
    };
    return explanations.at(static_cast<std::size_t>(cause));
}

}  // namespace talkaround::app::seating
