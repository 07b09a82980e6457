#include "core/data/messages.hpp"

#include <cmath>

namespace talkaround {
namespace {

constexpr unsigned status_bits = 0x07;
constexpr unsigned has_position = 0x08;
constexpr unsigned has_alert = 0x10;
constexpr unsigned is_acknowledged = 0x20;
constexpr unsigned has_hearing = 0x40;
constexpr unsigned has_long_number = 0x80;
constexpr unsigned long_run = 0x80;
constexpr std::size_t alert_number_size = 3;

// What the first release does not know comes at the end of each message, where it reads no further.

void put(Bytes& out, const data::Sequence& sequence) {
    append_number(out, sequence.age / 1ms, 3);
    append_number(out, sequence.cleared, 1);
    append_number(out, sequence.after.size(), 1);
    for (const auto [destination, id] : sequence.after) {
        append_number(out, static_cast<std::uint8_t>(destination.kind), 1);
        append_id(out, destination.id);
        append_number(out, static_cast<std::uint32_t>(id), 4);
    }
}

bool get(ByteReader& in, data::Sequence& sequence) {
    sequence = {std::chrono::milliseconds{in.number<std::uint32_t>(3)}, in.number<std::uint8_t>()};
    const auto count = in.number<std::size_t>(1);
    bool sound = count <= data::Sequence::most_earlier;
    while (sound && sequence.after.size() < count) {
        const Address destination{in.number<Address::Kind>(), in.number<Layer2Id>(layer2_id_size)};
        sequence.after.push_back({destination, in.number<TransferId>()});
        sound = destination.kind <= Address::Kind::unit;
    }
    return sound;
}

void put(Bytes& out, const data::Offer& offer) {
    append_number(out, static_cast<std::uint32_t>(offer.id), 4);
    append_number(out, offer.round, 1);
    append_number(out, static_cast<std::uint8_t>(offer.kind), 1);
    append_number(out, offer.size, 3);
    append_number(out, offer.name.size(), 1);
    append(out, bytes_of(offer.name));
    append(out, offer.body);
    append_ids(out, offer.polled, 1);
    if (offer.sequence) {
        put(out, *offer.sequence);
    }
}

bool get(ByteReader& in, data::Offer& offer) {
    offer = {in.number<TransferId>(), in.number<std::uint8_t>(), in.number<MessageContent::Kind>(),
             in.number<std::uint32_t>(3)};
    const ByteView name = in.take(in.number<std::size_t>(1));
    offer.name.assign(name.begin(), name.end());
    const ByteView body = in.take(offer.is_inline() ? offer.size : sizeof(Digest));
    offer.body.assign(body.begin(), body.end());
    offer.polled = read_ids(in, 1);
    if (!in.rest().empty() && !get(in, offer.sequence.emplace())) {
        return false;
    }
    const bool known_status = body.size() == 1 && static_cast<WorkStatus>(body[0]) <= WorkStatus::need_assistance;
    return offer.kind <= MessageContent::Kind::file && offer.size <= MessageContent::largest(offer.kind) &&
           (offer.kind != MessageContent::Kind::status || known_status) &&
           name.size() <= MessageContent::longest_name && offer.polled.size() <= data::Offer::most_polled;
}

void put(Bytes& out, const data::Piece& piece) {
    append_number(out, static_cast<std::uint32_t>(piece.id), 4);
    append_number(out, piece.index, 2);
    append(out, piece.bytes);
}

bool get(ByteReader& in, data::Piece& piece) {
    piece = {in.number<TransferId>(), in.number<std::uint16_t>()};
    piece.bytes.assign(in.rest().begin(), in.rest().end());
    return true;
}

void put(Bytes& out, const data::Receipt& receipt) {
    static_assert(data::pieces_in(MessageContent::largest_file) < long_run << 8U);
    append_number(out, static_cast<std::uint32_t>(receipt.id), 4);
    append_number(out, receipt.round, 1);
    append_number(out, static_cast<std::uint8_t>(receipt.state), 1);
    for (const unsigned run : receipt.runs) {
        append_number(out, run < long_run ? run : long_run << 8U | run, run < long_run ? 1 : 2);
    }
}

bool get(ByteReader& in, data::Receipt& receipt) {
    receipt = {in.number<TransferId>(), in.number<std::uint8_t>(), in.number<data::Receipt::State>()};
    while (!in.rest().empty()) {
        const auto first = in.number<unsigned>(1);
        receipt.runs.push_back(
            static_cast<std::uint16_t>(first < long_run ? first : (first - long_run) << 8U | in.number<unsigned>(1)));
    }
    return receipt.state <= data::Receipt::State::waiting && receipt.runs.size() <= data::Receipt::most_runs;
}

// The flags of what follows an announcement's first part.
constexpr unsigned has_position_age = 1;
constexpr unsigned has_alert_age = 2;
constexpr unsigned has_commander = 4;
constexpr unsigned has_condition = 8;
constexpr unsigned patches_speech = 16;
constexpr unsigned patches_positions = 32;
constexpr unsigned patch_is_stuck = 64;
constexpr std::uint8_t unknown_battery = 0xFF;

void put_extras(Bytes& out, const data::Announcement& said) {
    const unsigned flags = (said.position_age ? has_position_age : 0) | (said.alert_age ? has_alert_age : 0) |
                           (said.commanded_by ? has_commander : 0) | (said.condition ? has_condition : 0) |
                           (said.patch.speech ? patches_speech : 0) | (said.patch.positions ? patches_positions : 0) |
                           (said.patch.stuck ? patch_is_stuck : 0);
    if (flags == 0) {
        return;
    }
    append_number(out, flags, 1);
    for (const auto age : {said.position_age, said.alert_age}) {
        if (age) {
            append_number(out, *age, 2);
        }
    }
    if (said.commanded_by) {
        append_id(out, *said.commanded_by);
    }
    if (said.condition) {
        append_number(out, said.condition->battery.value_or(unknown_battery), 1);
        append_number(out, said.condition->status_name.size(), 1);
        append(out, bytes_of(said.condition->status_name));
    }
}

void get_extras(ByteReader& in, data::Announcement& said) {
    const auto flags = in.rest().empty() ? 0U : in.number<unsigned>(1);
    const bool speech = (flags & patches_speech) != 0;
    said.patch = {speech, (flags & patches_positions) != 0, speech && (flags & patch_is_stuck) != 0};
    if ((flags & has_position_age) != 0) {
        said.position_age = in.number<std::uint16_t>();
    }
    if ((flags & has_alert_age) != 0) {
        said.alert_age = in.number<std::uint16_t>();
    }
    if ((flags & has_commander) != 0) {
        said.commanded_by = in.number<Layer2Id>(layer2_id_size);
    }
    if ((flags & has_condition) != 0) {
        const auto battery = in.number<std::uint8_t>();
        const ByteView name = in.take(in.number<std::size_t>(1));
        said.condition = {battery <= 100 ? std::optional{battery} : std::nullopt, {name.begin(), name.end()}};
    }
}

void put(Bytes& out, const data::Announcement& said) {
    const bool long_number = said.alert ? !data::is_short(*said.alert) : said.cancelled.has_value();
    append_number(out,
                  static_cast<unsigned>(said.status) | (said.position ? has_position : 0) |
                      (said.alert ? has_alert : 0) | (said.acknowledged ? is_acknowledged : 0) |
                      (said.hears ? has_hearing : 0) | (long_number ? has_long_number : 0),
                  1);
    if (said.position) {
        append_number(out, static_cast<std::uint32_t>(said.position->latitude), 4);
        append_number(out, static_cast<std::uint32_t>(said.position->longitude), 4);
    }
    if (said.alert) {
        append_number(out, *said.alert, 1);
    }
    if (said.hears) {
        append_number(out, said.hears->members * 16U + said.hears->page, 1);
        append_number(out, said.hears->heard, 2);
    }
    if (long_number && said.alert) {
        append_number(out, *said.alert >> 8U, alert_number_size - 1);
    } else if (long_number) {
        append_number(out, *said.cancelled, alert_number_size);
    }
    put_extras(out, said);
}

bool get(ByteReader& in, data::Announcement& said) {
    const auto flags = in.number<unsigned>(1);
    said = {.status = static_cast<WorkStatus>(flags & status_bits), .acknowledged = (flags & is_acknowledged) != 0};
    if ((flags & has_position) != 0) {
        said.position = {in.number<std::int32_t>(), in.number<std::int32_t>()};
    }
    if ((flags & has_alert) != 0) {
        said.alert = in.number<std::uint8_t>();
    }
    if ((flags & has_hearing) != 0) {
        const auto both = in.number<std::uint8_t>();
        said.hears = {static_cast<std::uint8_t>(both / 16), static_cast<std::uint8_t>(both % 16),
                      in.number<std::uint16_t>()};
    }
    if ((flags & has_long_number) != 0 && said.alert) {
        *said.alert |= in.number<AlertNumber>(alert_number_size - 1) << 8U;
    } else if ((flags & has_long_number) != 0) {
        said.cancelled = in.number<AlertNumber>(alert_number_size);
    }
    get_extras(in, said);
    const auto [latitude, longitude] = said.position.value_or(GeoPosition{});
    return said.status <= WorkStatus::need_assistance && std::abs(latitude / GeoPosition::units_per_degree) <= 90 &&
           std::abs(longitude / GeoPosition::units_per_degree) <= 180;
}

void put(Bytes& out, const data::Acknowledgement& acknowledgement) {
    append_id(out, acknowledgement.member);
    append_number(out, acknowledgement.alert, 1);
    if (!data::is_short(acknowledgement.alert)) {
        append_number(out, acknowledgement.alert >> 8U, alert_number_size - 1);
    }
}

bool get(ByteReader& in, data::Acknowledgement& acknowledgement) {
    acknowledgement = {in.number<Layer2Id>(layer2_id_size), in.number<std::uint8_t>()};
    if (!in.rest().empty()) {
        acknowledgement.alert |= in.number<AlertNumber>(alert_number_size - 1) << 8U;
    }
    return true;
}

void put(Bytes& out, const data::AlertReminder& reminder) {
    append_id(out, reminder.member);
    append_number(out, reminder.alert, alert_number_size);
    append_session(out, reminder.session);
}

bool get(ByteReader& in, data::AlertReminder& reminder) {
    reminder = {in.number<Layer2Id>(layer2_id_size), in.number<AlertNumber>(alert_number_size), read_session(in)};
    return true;
}

void put(Bytes& out, data::Closure closure) {
    append_id(out, closure.member);
    append_number(out, closure.alert, alert_number_size);
    append_number(out, closure.serial, 2);
}

bool get(ByteReader& in, data::Closure& closure) {
    closure = {in.number<Layer2Id>(layer2_id_size), in.number<AlertNumber>(alert_number_size),
               in.number<std::uint16_t>()};
    return true;
}

void put(Bytes& out, data::Order order) {
    append_number(out, order.id, 4);
    append_number(out, static_cast<std::uint8_t>(order.kind), 1);
    append_number(out, order.ended ? 1 : 0, 1);
    append_number(out, order.age / 1ms, 4);
}

bool get(ByteReader& in, data::Order& order) {
    order = {in.number<std::uint32_t>(), in.number<OrderKind>()};
    const auto ended = in.number<unsigned>(1);
    order.ended = ended == 1;
    order.age = std::chrono::milliseconds{in.number<std::uint32_t>()};
    return order.kind <= OrderKind::roll_call && ended <= 1;
}

void put(Bytes& out, data::Response response) {
    append_id(out, response.commander);
    append_number(out, response.order, 4);
}

bool get(ByteReader& in, data::Response& response) {
    response = {in.number<Layer2Id>(layer2_id_size), in.number<std::uint32_t>()};
    return true;
}

void put(Bytes& out, const data::Confirmation& confirmation) {
    append_number(out, confirmation.order, 4);
    append_ids(out, confirmation.members, 1);
}

bool get(ByteReader& in, data::Confirmation& confirmation) {
    confirmation = {in.number<std::uint32_t>(), read_ids(in, 1)};
    return confirmation.members.size() <= data::Confirmation::most_members;
}

template <std::size_t Kind = 0>
std::optional<DataMessage> get_kind(std::size_t kind, ByteReader& in) {
    if constexpr (Kind == std::variant_size_v<DataMessage>) {
        return std::nullopt;
    } else if (std::variant_alternative_t<Kind, DataMessage> message; kind == Kind) {
        return get(in, message) && !in.overrun() ? std::optional<DataMessage>{std::move(message)} : std::nullopt;
    } else {
        return get_kind<Kind + 1>(kind, in);
    }
}

}  // namespace

Bytes encode_data_message(const DataMessage& message) {
    Bytes out;
    append_number(out, message.index(), 1);
    std::visit([&](const auto& one) { put(out, one); }, message);
    return out;
}

std::optional<DataMessage> decode_data_message(ByteView bytes) {
    ByteReader in(bytes);
    const auto kind = in.number<std::size_t>(1);
    return get_kind(kind, in);
}

}  // namespace talkaround
