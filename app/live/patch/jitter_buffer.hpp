#pragma once

#include <map>

#include "app/live/patch/rtp_codec.hpp"
#include "audio/sample_queue.hpp"

namespace talkaround::app {

/// Turns one RTP sender's packets, which come unevenly, out of order, twice or never, into steady sound.
/// It goes by sequence numbers alone, since gateways differ in what their timestamps do between bursts.
class JitterBuffer {
public:
    /// A stream is played this long after it starts. A packet that is later still lengthens the delay.
    static constexpr Duration depth = 80ms;

    explicit JitterBuffer(RtpCodec codec) : codec_(make_codec(codec)) {}

    void insert(std::uint16_t sequence, ByteView payload, Duration length, Instant now);

    /// The next frame; silence if the sender has stopped.
    audio::FrameSamples pull(Instant now);

    Instant last_arrival() const { return last_arrival_; }

private:
    struct Waiting {
        Bytes payload;
        Duration length;
    };

    void decode_next();

    std::unique_ptr<PayloadCodec> codec_;
    std::map<std::int64_t, Waiting> waiting_;  ///< By sequence number, counted on past its wrap.
    Duration held_{};                          ///< The length of those.
    std::int64_t highest_ = 0;
    std::optional<std::int64_t> next_;  ///< None until the stream's first packet has been played.
    Instant starts_ = never;            ///< Never while the sender has stopped.
    Instant last_arrival_;
    Duration concealed_{};  ///< Since the last packet that was played.
    Duration pause_{};
    audio::SampleQueue sound_;
};

}  // namespace talkaround::app
