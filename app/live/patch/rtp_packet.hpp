#pragma once

#include <optional>

#include "core/basic/bytes.hpp"

namespace talkaround::app {

/// RFC 3550, section 5.1.
struct RtpPacket {
    bool marker = false;
    int payload_type = 0;
    std::uint16_t sequence = 0;
    std::uint32_t timestamp = 0;
    std::uint32_t ssrc = 0;
    ByteView payload;
};

/// The payload points into the datagram. Contributing sources, an extension and padding are passed over.
std::optional<RtpPacket> decode_rtp(ByteView datagram);
Bytes encode_rtp(const RtpPacket& packet);

}  // namespace talkaround::app
