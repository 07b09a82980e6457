#include "app/live/patch/rtp_packet.hpp"

namespace talkaround::app {
namespace {

constexpr unsigned rtp_version_bits = 0xC0;
constexpr unsigned rtp_version_2 = 0x80;
constexpr unsigned rtp_padding = 0x20;
constexpr unsigned rtp_extension = 0x10;
constexpr unsigned rtp_source_count = 0x0F;
constexpr unsigned rtp_marker = 0x80;
constexpr std::size_t rtp_word = 4;

}  // namespace

std::optional<RtpPacket> decode_rtp(ByteView datagram) {
    ByteReader in(datagram);
    const auto flags = in.number<unsigned>(1);
    const auto type = in.number<unsigned>(1);
    RtpPacket packet{(type & rtp_marker) != 0, static_cast<int>(type & ~rtp_marker), in.number<std::uint16_t>(),
                     in.number<std::uint32_t>(), in.number<std::uint32_t>()};
    in.take((flags & rtp_source_count) * rtp_word);
    if ((flags & rtp_extension) != 0) {
        in.take(2);
        in.take(in.number<std::size_t>(2) * rtp_word);
    }
    const std::size_t padding = (flags & rtp_padding) != 0 ? datagram.back() : 0;
    if (in.overrun() || (flags & rtp_version_bits) != rtp_version_2 || padding > in.rest().size()) {
        return std::nullopt;
    }
    packet.payload = in.rest().first(in.rest().size() - padding);
    return packet;
}

Bytes encode_rtp(const RtpPacket& packet) {
    Bytes out;
    append_number(out, rtp_version_2, 1);
    append_number(out, (packet.marker ? rtp_marker : 0) | static_cast<unsigned>(packet.payload_type), 1);
    append_number(out, packet.sequence, 2);
    append_number(out, packet.timestamp, rtp_word);
    append_number(out, packet.ssrc, rtp_word);
    append(out, packet.payload);
    return out;
}

}  // namespace talkaround::app
