#pragma once

#include <memory>

#include "app/fleet/plan/patch_address.hpp"
#include "audio/codec.hpp"

namespace talkaround::app {

/// Between the payloads of one RTP stream and sound at our own sample rate.
class PayloadCodec {
public:
    virtual ~PayloadCodec() = default;

    virtual Bytes encode(const audio::FrameSamples& frame) = 0;

    /// Of a payload that has a duration_of_payload().
    virtual audio::Sound decode(ByteView payload) = 0;

    /// A guess at the next 10 ms.
    virtual audio::Sound conceal() = 0;
};

std::unique_ptr<PayloadCodec> make_codec(RtpCodec codec);

/// None unless it is of that codec, and holds some sound, of at most 250 ms.
std::optional<Duration> duration_of_payload(RtpCodec codec, ByteView payload);

/// Ticks of the timestamp in a second. That of Opus is 48 kHz whatever it carries: RFC 7587, section 4.1.
constexpr int clock_rate_of(RtpCodec codec) {
    return codec == RtpCodec::opus ? 48'000 : 8000;
}

}  // namespace talkaround::app
