#pragma once

#include <map>

#include "app/live/patch/jitter_buffer.hpp"
#include "app/live/patch/rtp_packet.hpp"
#include "app/live/patch/udp_port.hpp"
#include "app/live/patch/voice_line.hpp"
#include "core/basic/frame.hpp"
#include "core/basic/random.hpp"
#include "core/security/primitives.hpp"

namespace talkaround::app {

/// The top three bytes of the SSRC of every patch of this group. By them a patch knows its own packets, and those of
/// another radio that patches the group to the same address, and does not bring the group's speech back in.
std::uint32_t ssrc_mark_of(const PublicIdentity& fleet, Layer2Id group);

/// A channel in RTP, as radio-over-IP gateways carry one: with no signalling, and no RTCP.
class RtpLine final : public VoiceLine {
public:
    static constexpr std::size_t most_senders = 8;

    RtpLine(const PatchAddress& address, std::unique_ptr<UdpPort> port, std::uint32_t ssrc_mark, Random random);

    std::optional<std::string> tend(Instant now) override;
    LineInput read(Instant now) override;
    void write(const audio::FrameSamples* speech, Instant now) override;

private:
    void receive(ByteView datagram, Instant now);

    RtpCodec codec_;
    std::unique_ptr<UdpPort> port_;
    std::map<std::uint32_t, JitterBuffer> senders_;  ///< By SSRC.
    std::string complaint_;
    std::unique_ptr<PayloadCodec> encoder_;  ///< Null between bursts.
    RtpPacket next_;
    std::uint32_t timestamp_at_zero_;
};

}  // namespace talkaround::app
