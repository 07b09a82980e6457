#include "core/keys/key_messages.hpp"

#include "core/basic/overloaded.hpp"
#include "core/fleet/certificate.hpp"

namespace talkaround {

using namespace key_message;

namespace {

constexpr std::uint8_t format_version = 0xE1;

enum class Kind : std::uint8_t { status, grant, who_is, certificate, stale_session };

void append_body(Bytes& out, const Status& status) {
    append_number(out, status.epoch, 2);
    append_number(out, status.heads.size(), 1);
    for (const auto [name, held] : status.heads) {
        append_number(out, name, sizeof name);
        append_number(out, held ? 1 : 0, 1);
    }
}

void append_body(Bytes& out, const StaleSession& notice) {
    append_id(out, notice.member);
    append_session(out, notice.session);
    append_number(out, notice.latest, sizeof notice.latest);
}

StaleSession read_stale_session(ByteReader& in) {
    StaleSession notice{in.number<Layer2Id>(layer2_id_size), read_session(in), in.number<std::uint32_t>()};
    in.fill(notice.signature);
    return notice;
}

std::optional<KeyMessage> read_status(ByteReader& in) {
    Status status{.epoch = in.number<std::uint16_t>()};
    const auto count = in.number<std::size_t>(1);
    bool sound = count <= KeyRing::most_heads;
    while (sound && status.heads.size() < count) {
        const auto name = in.number<std::uint64_t>();
        const int held = in.number<int>(1);
        status.heads.push_back({name, held == 1});
        sound = held <= 1;
    }
    in.fill(status.signature);
    return sound ? std::optional<KeyMessage>{std::move(status)} : std::nullopt;
}

std::optional<KeyMessage> read_grant(ByteReader& in) {
    auto rotation = read_rotation(in);
    const auto count = in.number<std::size_t>(1);
    if (!rotation || count > Grant::most_copies) {
        return std::nullopt;
    }
    Grant grant{std::move(*rotation), std::vector<Grant::Copy>(count)};
    for (Grant::Copy& copy : grant.copies) {
        copy.member = in.number<Layer2Id>(layer2_id_size);
        in.fill(copy.key);
    }
    return grant;
}

std::optional<KeyMessage> read_body(Kind kind, ByteReader& in) {
    switch (kind) {
        case Kind::status:
            return read_status(in);
        case Kind::grant:
            return read_grant(in);
        case Kind::who_is:
            return WhoIs{in.number<Layer2Id>(layer2_id_size)};
        case Kind::stale_session:
            return read_stale_session(in);
        case Kind::certificate:
            if (auto member = read_certificate(in)) {
                return Certificate{std::move(*member)};
            }
    }
    return std::nullopt;
}

}  // namespace

Status Status::of(const KeyRing& ring) {
    Status status{.epoch = ring.epoch()};
    for (const auto& [rotation, key] : ring.heads) {
        status.heads.push_back({name_of(rotation), !key.empty()});
    }
    return status;
}

std::uint64_t Status::name_of(const Rotation& rotation) {
    return ByteReader(rotation.commitment).number<std::uint64_t>();
}

Bytes Status::signed_part(Route route) const {
    Bytes bytes;
    append(bytes, bytes_of("talkaround key status"));
    append_id(bytes, route.source);
    append_id(bytes, route.destination.id);
    append_body(bytes, *this);
    return bytes;
}

Bytes StaleSession::signed_part(Layer2Id listener) const {
    Bytes bytes;
    append(bytes, bytes_of("talkaround stale session"));
    append_id(bytes, listener);
    append_body(bytes, *this);
    return bytes;
}

bool is_key_message(ByteView payload) {
    return !payload.empty() && payload.front() == format_version;
}

Bytes encode_key_message(const KeyMessage& message) {
    Bytes out{format_version, static_cast<std::uint8_t>(message.index())};
    std::visit(Overloaded{
                   [&](const Status& status) {
                       append_body(out, status);
                       append(out, status.signature);
                   },
                   [&](const Grant& grant) {
                       append_rotation(out, grant.rotation);
                       append_number(out, grant.copies.size(), 1);
                       for (const auto& [member, key] : grant.copies) {
                           append_id(out, member);
                           append(out, key);
                       }
                   },
                   [&](WhoIs question) { append_id(out, question.member); },
                   [&](const Certificate& certificate) { append_certificate(out, certificate.member); },
                   [&](const StaleSession& notice) {
                       append_body(out, notice);
                       append(out, notice.signature);
                   },
               },
               message);
    return out;
}

std::optional<KeyMessage> decode_key_message(ByteView payload) {
    ByteReader in(payload);
    if (in.number<std::uint8_t>() != format_version) {
        return std::nullopt;
    }
    auto message = read_body(in.number<Kind>(), in);
    return in.overrun() || !in.rest().empty() ? std::nullopt : message;
}

OutgoingFrame frame_for(const KeyMessage& message, Address destination) {
    return {.destination = destination, .priority = PacketPriority::background, .payload = encode_key_message(message)};
}

}  // namespace talkaround
