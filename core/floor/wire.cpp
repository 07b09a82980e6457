#include "core/floor/wire.hpp"

#include <algorithm>
#include <optional>

#include "core/fleet/rules.hpp"

namespace talkaround {
namespace {

using namespace message;

constexpr int rtcp_version_2 = 0x80;
constexpr int rtcp_app = 204;
constexpr int subtype_mask = 0x1F;
constexpr std::string_view app_name = "MCPT";
constexpr std::size_t word = 4;

enum class Subtype : std::uint8_t {
    setup = 0,
    taken = 2,
    deny = 3,
    ceased = 4,
    revoke = 6,
    queue_request = 8,
    queue_info = 9,
};

enum class Field : std::uint8_t {
    priority = 0,
    reject_cause = 2,
    queue_info = 3,
    granted_party = 4,
    user = 6,
    sequence = 8,
    queued_user = 9,
    indicator = 13,
    // Ours.
    group = 160,
    seniority = 161,
    holder = 162,
    waiters = 163,
    frames = 164,
    spares = 165,
    end_cause = 166,
};

constexpr unsigned normal_call = 0x8000;
constexpr unsigned broadcast_call = 0x4000;
constexpr unsigned emergency_call = 0x1000;
constexpr unsigned imminent_peril_call = 0x0800;
constexpr unsigned dual_floor = 0x0200;
constexpr unsigned patched_speech = 0x0001;  // Ours.

unsigned indicator_of(Rank rank) {
    const unsigned urgency = rank.urgency == Urgency::emergency        ? emergency_call
                             : rank.urgency == Urgency::imminent_peril ? imminent_peril_call
                                                                       : normal_call;
    return urgency | (rank.broadcast ? broadcast_call : 0) | (rank.patched ? patched_speech : 0);
}

Rank rank_from(unsigned indicator, std::uint8_t priority) {
    const Urgency urgency = (indicator & emergency_call) != 0        ? Urgency::emergency
                            : (indicator & imminent_peril_call) != 0 ? Urgency::imminent_peril
                                                                     : Urgency::normal;
    return {.urgency = urgency,
            .broadcast = (indicator & broadcast_call) != 0,
            .priority = priority,
            .patched = (indicator & patched_speech) != 0};
}

class PacketWriter {
public:
    PacketWriter(Subtype subtype, BurstId burst) {
        append_number(packet_, rtcp_version_2 | static_cast<int>(subtype), 1);
        append_number(packet_, rtcp_app, 1);
        append_number(packet_, 0, 2);
        append_number(packet_, static_cast<std::uint32_t>(burst), word);
        append(packet_, bytes_of(app_name));
    }

    PacketWriter& bytes(Field field, ByteView value) {
        if (!value.empty()) {
            append_number(packet_, static_cast<std::uint8_t>(field), 1);
            append_number(packet_, value.size(), 1);
            append(packet_, value);
            packet_.resize((packet_.size() + word - 1) / word * word);
        }
        return *this;
    }

    PacketWriter& text(Field field, std::string_view value) { return bytes(field, bytes_of(value)); }

    PacketWriter& number(Field field, std::uint64_t value, std::size_t width = 2) {
        Bytes encoded;
        append_number(encoded, value, width);
        return bytes(field, encoded);
    }

    PacketWriter& rank(Rank value, unsigned more_indicators = 0) {
        return number(Field::priority, value.priority << 8)
            .number(Field::indicator, indicator_of(value) | more_indicators);
    }

    PacketWriter& spares(std::optional<BurstId> burst) {
        return burst ? number(Field::spares, static_cast<std::uint32_t>(*burst), sizeof(BurstId)) : *this;
    }

    PacketWriter& queue(const QueueList& list) {
        Bytes waiters;
        for (const Waiter& waiter : list.waiters) {
            append_id(waiters, waiter.unit);
            append_number(waiters, indicator_of(waiter.rank) >> 8U, 1);
            append_number(waiters, waiter.rank.priority, 1);
        }
        return number(Field::sequence, list.version).bytes(Field::waiters, waiters);
    }

    Bytes finish() {
        const std::size_t length = packet_.size() / word - 1;
        packet_[2] = static_cast<std::uint8_t>(length >> 8U);
        packet_[3] = static_cast<std::uint8_t>(length);
        return std::move(packet_);
    }

private:
    Bytes packet_;
};

Bytes encode(const Setup& setup) {
    return PacketWriter(Subtype::setup, setup.burst)
        .rank(setup.rank)
        .text(Field::user, setup.user)
        .text(Field::group, setup.group)
        .spares(setup.spares)
        .finish();
}

Bytes encode(const Taken& taken) {
    return PacketWriter(Subtype::taken, taken.burst)
        .rank(taken.rank, taken.overridden ? dual_floor : 0)
        .text(Field::granted_party, taken.user)
        .queue(taken.queue)
        .number(Field::seniority, taken.seniority)
        .spares(taken.spares)
        .finish();
}

Bytes encode(const Deny& deny) {
    return PacketWriter(deny.revoke ? Subtype::revoke : Subtype::deny, deny.holder.burst)
        .number(Field::reject_cause, static_cast<std::uint16_t>(deny.cause))
        .text(Field::user, deny.user)
        .rank(deny.holder.rank)
        .number(Field::seniority, deny.holder.seniority)
        .spares(deny.holder.spares)
        .number(Field::holder, static_cast<std::uint32_t>(deny.holder.unit), layer2_id_size)
        .finish();
}

Bytes encode(const QueueRequest& request) {
    return PacketWriter(Subtype::queue_request, request.burst)
        .rank(request.rank)
        .text(Field::user, request.user)
        .finish();
}

Bytes encode(const QueueInfo& info) {
    return PacketWriter(Subtype::queue_info, info.burst)
        .text(Field::queued_user, info.user)
        .number(Field::queue_info, info.position << 8 | info.priority)
        .queue(info.queue)
        .finish();
}

Bytes encode(const Ceased& ceased) {
    return PacketWriter(Subtype::ceased, ceased.burst)
        .text(Field::user, ceased.user)
        .queue(ceased.queue)
        .number(Field::frames, ceased.frames)
        .bytes(Field::end_cause, ceased.cause ? Bytes{static_cast<std::uint8_t>(*ceased.cause)} : Bytes{})
        .finish();
}

// Gives what is asked for, and remembers the first thing that was wrong.
class FieldReader {
public:
    explicit FieldReader(ByteView body) {
        for (ByteReader reader(body); !reader.rest().empty();) {
            const auto field = reader.number<Field>();
            const auto length = reader.number<std::size_t>(1);
            fields_.emplace_back(field, reader.take(length));
            reader.take((word - (2 + length) % word) % word);
            check(!reader.overrun(), WireFault::bad_length);
        }
    }

    std::string optional_text(Field field) const {
        const ByteView value = find(field);
        return {value.begin(), value.end()};
    }

    std::string text(Field field) {
        check(!find(field).empty(), WireFault::missing_field);
        return optional_text(field);
    }

    template <class Number = std::uint16_t>
    Number number(Field field, std::size_t width = 2) {
        check(!find(field).empty(), WireFault::missing_field);
        ByteReader reader(find(field));
        const auto value = reader.number<Number>(width);
        check(!reader.overrun(), WireFault::bad_field);
        return value;
    }

    Rank rank() { return rank_from(number(Field::indicator), number<std::uint8_t>(Field::priority, 1)); }

    std::uint8_t seniority() {
        const std::uint16_t value = number(Field::seniority);
        check(value <= highest_seniority, WireFault::bad_field);
        return static_cast<std::uint8_t>(value);
    }

    std::optional<BurstId> spares() {
        return find(Field::spares).empty() ? std::nullopt
                                           : std::optional{number<BurstId>(Field::spares, sizeof(BurstId))};
    }

    // A later version's cause is an unknown one.
    std::optional<EndCause> end_cause() const {
        const ByteView value = find(Field::end_cause);
        const bool known = !value.empty() && static_cast<EndCause>(value[0]) <= EndCause::overridden;
        return known ? std::optional{static_cast<EndCause>(value[0])} : std::nullopt;
    }

    DenyCause cause() {
        // Any other cause is still a refusal.
        return number<DenyCause>(Field::reject_cause) == DenyCause::queue_full ? DenyCause::queue_full
                                                                               : DenyCause::floor_taken;
    }

    QueueList queue() {
        QueueList list{.version = number(Field::sequence)};
        for (ByteReader reader(find(Field::waiters)); !reader.rest().empty();) {
            const auto unit = reader.number<Layer2Id>(layer2_id_size);
            const unsigned indicator = reader.number<unsigned>(1) << 8U;
            list.waiters.push_back({unit, rank_from(indicator, reader.number<std::uint8_t>())});
            check(!reader.overrun() && list.waiters.size() <= FloorRules::longest_queue, WireFault::bad_field);
        }
        return list;
    }

    std::optional<WireFault> fault() const { return fault_; }

private:
    ByteView find(Field field) const {
        const auto found = std::ranges::find(fields_, field, &std::pair<Field, ByteView>::first);
        return found == fields_.end() ? ByteView{} : found->second;
    }

    void check(bool holds, WireFault fault) {
        if (!holds && !fault_) {
            fault_ = fault;
        }
    }

    std::vector<std::pair<Field, ByteView>> fields_;
    std::optional<WireFault> fault_;
};

std::optional<FloorMessage> decode(Subtype subtype, BurstId burst, FieldReader& fields) {
    switch (subtype) {
        case Subtype::setup:
            return Setup{burst, fields.rank(), fields.text(Field::user), fields.optional_text(Field::group),
                         fields.spares()};
        case Subtype::taken:
            return Taken{burst,
                         fields.rank(),
                         fields.seniority(),
                         (fields.number(Field::indicator) & dual_floor) != 0,
                         fields.text(Field::granted_party),
                         fields.queue(),
                         fields.spares()};
        case Subtype::deny:
        case Subtype::revoke:
            return Deny{subtype == Subtype::revoke, fields.cause(), fields.text(Field::user),
                        Claim{fields.number<Layer2Id>(Field::holder, layer2_id_size), burst, fields.rank(),
                              fields.seniority(), fields.spares()}};
        case Subtype::queue_request:
            return QueueRequest{burst, fields.rank(), fields.text(Field::user)};
        case Subtype::queue_info:
            return QueueInfo{burst, fields.text(Field::queued_user), fields.number<std::uint8_t>(Field::queue_info, 1),
                             fields.number<std::uint8_t>(Field::queue_info), fields.queue()};
        case Subtype::ceased:
            return Ceased{burst, fields.text(Field::user), fields.number(Field::frames), fields.queue(),
                          fields.end_cause()};
    }
    return std::nullopt;
}

}  // namespace

Bytes encode_floor_message(const FloorMessage& message) {
    return std::visit([](const auto& one) { return encode(one); }, message);
}

Result<FloorMessage, WireFault> decode_floor_message(ByteView packet) {
    ByteReader reader(packet);
    const int first = reader.number<std::uint8_t>();
    const int type = reader.number<std::uint8_t>();
    const auto length = reader.number<std::size_t>(2);
    const auto burst = reader.number<BurstId>();
    if (!std::ranges::equal(reader.take(word), bytes_of(app_name)) || (first & ~subtype_mask) != rtcp_version_2 ||
        type != rtcp_app) {
        return WireFault::not_mcptt;
    }
    if ((length + 1) * word != packet.size()) {
        return WireFault::bad_length;
    }
    FieldReader fields(reader.rest());
    auto message = decode(static_cast<Subtype>(first & subtype_mask), burst, fields);
    if (!message) {
        return WireFault::unknown_message;
    }
    if (const auto fault = fields.fault()) {
        return *fault;
    }
    return std::move(*message);
}

}  // namespace talkaround
