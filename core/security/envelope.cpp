#include "core/security/envelope.hpp"

#include <algorithm>

namespace talkaround {
namespace {

constexpr int version = 1;
constexpr int signed_form = 1;
constexpr int brief_form = 2;
constexpr int data_flag = 8;
constexpr std::size_t counter_size = 3;

Bytes labelled(std::string_view label, Route route) {
    Bytes bytes;
    append(bytes, bytes_of(label));
    append_id(bytes, route.source);
    append_number(bytes, static_cast<std::uint8_t>(route.destination.kind), 1);
    append_id(bytes, route.destination.id);
    return bytes;
}

}  // namespace

void append_session(Bytes& out, SessionId session) {
    append_number(out, session.began, sizeof session.began);
    append_number(out, session.salt, sizeof session.salt);
}

SessionId read_session(ByteReader& in) {
    return {in.number<std::uint32_t>(), in.number<std::uint64_t>()};
}

std::optional<MasterKey> pairwise_key(const Identity& own, const PublicIdentity& other) {
    const auto shared = own.agree(other);
    if (!shared) {
        return std::nullopt;
    }
    Bytes both;
    append(both, std::min(own.public_part().agreement, other.agreement));
    append(both, std::max(own.public_part().agreement, other.agreement));
    return MasterKey{.secret = derive_key(shared->view(), both, bytes_of("talkaround pair 1"))};
}

Traffic traffic_of(ByteView frame) {
    return !frame.empty() && (frame.front() & data_flag) != 0 ? Traffic::data : Traffic::speech;
}

Bytes encode_header(const Header& header) {
    Bytes bytes;
    append_number(bytes,
                  version << 4 | (header.traffic == Traffic::data ? data_flag : 0) |
                      (header.is_signed ? signed_form : brief_form),
                  1);
    if (header.is_signed) {
        append_number(bytes, header.epoch, sizeof header.epoch);
        append_session(bytes, header.session);
    } else {
        append_number(bytes, header.session.salt, 1);
    }
    append_number(bytes, header.counter, counter_size);
    return bytes;
}

Result<Header, Refusal> decode_header(ByteReader& reader) {
    const Traffic traffic = traffic_of(reader.rest());
    const int first = reader.number<std::uint8_t>() & ~data_flag;
    Header header{.is_signed = first == (version << 4 | signed_form), .traffic = traffic};
    if (header.is_signed) {
        header.epoch = reader.number<std::uint16_t>();
        header.session = read_session(reader);
    } else {
        header.session.salt = reader.number<std::uint8_t>();
    }
    header.counter = reader.number<std::uint32_t>(counter_size);
    if (reader.overrun()) {
        return Refusal::malformed;
    }
    if (!header.is_signed && first != (version << 4 | brief_form)) {
        return Refusal::unknown_version;
    }
    return header;
}

Key session_key(const MasterKey& master, Route route, SessionId session) {
    Bytes salt;
    append_session(salt, session);
    return derive_key(master.secret.view(), salt, labelled("talkaround session 1", route));
}

Nonce nonce_for(const Header& header) {
    Nonce nonce{};
    for (std::size_t place = 0; place < counter_size; ++place) {
        nonce.at(nonce.size() - 1 - place) = static_cast<std::uint8_t>(header.counter >> (8 * place));
    }
    return nonce;
}

Bytes associated_data(Route route, const Header& header) {
    Bytes bytes = labelled("talkaround frame 1", route);
    append(bytes, encode_header(header));
    return bytes;
}

Bytes signed_content(Route route, const Header& header, ByteView payload) {
    Bytes bytes = associated_data(route, header);
    append(bytes, payload);
    return bytes;
}

}  // namespace talkaround
