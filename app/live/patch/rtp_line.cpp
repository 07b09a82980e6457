#include "app/live/patch/rtp_line.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace talkaround::app {
namespace {

/// Longer than the longest hang time, so that a sender's burst ends before the sender is forgotten.
constexpr Duration sender_memory = 10s;

/// Comfort noise (RFC 3389), and RTCP on the same port (RFC 5761, section 4).
bool is_beside_speech(int payload_type) {
    return payload_type == 13 || (payload_type >= 64 && payload_type <= 95);
}

std::string option_for(int payload_type) {
    if (payload_type == 0 || payload_type == 8) {
        return payload_type == 0 ? "; it needs codec=pcmu" : "; it needs codec=pcma";
    }
    return payload_type >= 96 ? fmt::format("; if that is Opus, give codec=opus&payload_type={}", payload_type) : "";
}

}  // namespace

std::uint32_t ssrc_mark_of(const PublicIdentity& fleet, Layer2Id group) {
    Bytes name(fleet.signing.begin(), fleet.signing.end());
    append_id(name, group);
    const Digest digest = digest_of(name);
    return ByteReader(digest).number<std::uint32_t>(3);
}

RtpLine::RtpLine(const PatchAddress& address, std::unique_ptr<UdpPort> port, std::uint32_t ssrc_mark, Random random)
    : codec_(address.codec),
      port_(std::move(port)),
      next_{.payload_type = address.payload_type,
            .sequence = static_cast<std::uint16_t>(random.next()),
            .ssrc = ssrc_mark << 8U | static_cast<std::uint8_t>(random.next())},
      timestamp_at_zero_(static_cast<std::uint32_t>(random.next())) {}

std::optional<std::string> RtpLine::tend(Instant now) {
    std::string obstacle = port_->tend(now);
    for (int count = 0; count < UdpPort::most_in_a_turn; ++count) {
        const auto datagram = port_->receive();
        if (!datagram) {
            break;
        }
        receive(*datagram, now);
    }
    return obstacle;
}

void RtpLine::receive(ByteView datagram, Instant now) {
    const auto packet = decode_rtp(datagram);
    if (!packet) {
        complaint_ = "Datagrams that are not RTP are ignored";
        return;
    }
    // An empty packet keeps a firewall open.
    if (packet->ssrc >> 8U == next_.ssrc >> 8U || is_beside_speech(packet->payload_type) || packet->payload.empty()) {
        return;
    }
    if (packet->payload_type != next_.payload_type) {
        complaint_ = fmt::format("RTP of payload type {} is ignored, since the patch has type {}{}",
                                 packet->payload_type, next_.payload_type, option_for(packet->payload_type));
        return;
    }
    const auto length = duration_of_payload(codec_, packet->payload);
    if (!length) {
        complaint_ = fmt::format("RTP that is not {}, or is over 250 ms a packet, is ignored", word_for(codec_));
        return;
    }
    if (!senders_.contains(packet->ssrc) && senders_.size() == most_senders) {
        // Some gateways take a new SSRC for each burst, so one that has stopped gives up its place.
        const auto oldest =
            std::ranges::min_element(senders_, {}, [](const auto& one) { return one.second.last_arrival(); });
        if (now - oldest->second.last_arrival() < 1s) {
            complaint_ = fmt::format("More than {} senders stream at once, and the last is ignored", most_senders);
            return;
        }
        senders_.erase(oldest);
    }
    senders_.try_emplace(packet->ssrc, codec_).first->second.insert(packet->sequence, packet->payload, *length, now);
}

LineInput RtpLine::read(Instant now) {
    std::erase_if(senders_, [&](const auto& one) { return now - one.second.last_arrival() > sender_memory; });
    LineInput input{.complaint = complaint_.empty() ? port_->take_complaint() : std::exchange(complaint_, {})};
    for (auto& [ssrc, buffer] : senders_) {
        input.frames.push_back({ssrc, buffer.pull(now)});
    }
    return input;
}

// The timestamp runs on between bursts, and the marker shows where each begins: RFC 3551, section 4.1.
void RtpLine::write(const audio::FrameSamples* speech, Instant now) {
    if (speech == nullptr) {
        return encoder_.reset();
    }
    RtpPacket packet = next_;
    ++next_.sequence;
    packet.marker = !encoder_;
    if (!encoder_) {
        encoder_ = make_codec(codec_);
    }
    packet.timestamp =
        timestamp_at_zero_ + static_cast<std::uint32_t>(now.time_since_epoch() / 1ms * (clock_rate_of(codec_) / 1000));
    const Bytes payload = encoder_->encode(*speech);
    packet.payload = payload;
    port_->send(encode_rtp(packet));
}

}  // namespace talkaround::app
