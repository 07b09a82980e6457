#include "app/live/patch/rtp_codec.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <opus.h>
#include <spandsp.h>

#include "audio/level.hpp"
#include "audio/resampler.hpp"

namespace talkaround::app {
namespace {

constexpr int g711_rate = clock_rate_of(RtpCodec::pcmu);
constexpr float pcm_scale = 32'767;
constexpr Duration concealed_at_once = 10ms;
constexpr Duration longest_payload = 250ms;

using Pcm = std::vector<std::int16_t>;

audio::Sound sound_of(const Pcm& pcm) {
    audio::Sound sound(pcm.size());
    std::ranges::transform(pcm, sound.begin(),
                           [](std::int16_t value) { return static_cast<float>(value) / pcm_scale; });
    return sound;
}

class G711Codec final : public PayloadCodec {
public:
    explicit G711Codec(bool a_law) : a_law_(a_law) {}

    // The resampler holds back a few samples at first, and silence stands in for them so that each packet is 20 ms.
    Bytes encode(const audio::FrameSamples& frame) override {
        audio::Sound narrow;
        down_.process(frame, narrow);
        Bytes payload(voice_frame_duration * g711_rate / 1s);
        narrow.insert(narrow.begin(), payload.size() - std::min(payload.size(), narrow.size()), 0);
        std::ranges::transform(std::span{narrow}.first(payload.size()), payload.begin(), [this](float sample) {
            const auto value = static_cast<int>(std::lround(audio::sanitised(sample) * pcm_scale));
            return a_law_ ? linear_to_alaw(value) : linear_to_ulaw(value);
        });
        return payload;
    }

    audio::Sound decode(ByteView payload) override {
        Pcm pcm(payload.size());
        std::ranges::transform(payload, pcm.begin(), a_law_ ? alaw_to_linear : ulaw_to_linear);
        plc_rx(concealment_.get(), pcm.data(), static_cast<int>(pcm.size()));
        history_.insert(history_.end(), pcm.begin(), pcm.end());
        history_.erase(history_.begin(), history_.end() - PLC_HISTORY_LEN);
        concealing_ = false;
        return widened(pcm);
    }

    audio::Sound conceal() override {
        // SpanDSP 0.0.6 rotates its history with an overlapping memcpy, unless it has just been given the whole of it.
        if (!std::exchange(concealing_, true)) {
            plc_rx(concealment_.get(), history_.data(), PLC_HISTORY_LEN);
        }

        Pcm pcm(concealed_at_once * g711_rate / 1s);
        plc_fillin(concealment_.get(), pcm.data(), static_cast<int>(pcm.size()));
        return widened(pcm);
    }

private:
    audio::Sound widened(const Pcm& pcm) {
        audio::Sound wide;
        up_.process(sound_of(pcm), wide);
        return wide;
    }

    bool a_law_;
    Pcm history_ = Pcm(PLC_HISTORY_LEN);
    bool concealing_ = false;

    audio::Resampler down_{audio::sample_rate, g711_rate};
    audio::Resampler up_{g711_rate, audio::sample_rate};
    std::unique_ptr<plc_state_t, decltype(&plc_free)> concealment_{plc_init(nullptr), plc_free};
};

class OpusCodec final : public PayloadCodec {
public:
    // That also doubles the bit rate, so that coding the speech a second time harms it little.
    OpusCodec() { encoder_.protect(1); }

    Bytes encode(const audio::FrameSamples& frame) override { return encoder_.encode(frame); }
    audio::Sound decode(ByteView payload) override { return decode(payload, longest_payload); }
    audio::Sound conceal() override { return decode({}, concealed_at_once); }

private:
    audio::Sound decode(ByteView payload, Duration room) {
        Pcm pcm(audio::samples_in(room));
        const int count = opus_decode(decoder_.get(), payload.data(), static_cast<opus_int32>(payload.size()),
                                      pcm.data(), static_cast<int>(pcm.size()), 0);
        pcm.resize(count > 0 ? count : audio::samples_in(concealed_at_once));
        return sound_of(pcm);
    }

    audio::Encoder encoder_;
    std::unique_ptr<OpusDecoder, decltype(&opus_decoder_destroy)> decoder_{
        opus_decoder_create(audio::sample_rate, 1, nullptr), opus_decoder_destroy};
};

}  // namespace

std::unique_ptr<PayloadCodec> make_codec(RtpCodec codec) {
    if (codec == RtpCodec::opus) {
        return std::make_unique<OpusCodec>();
    }
    return std::make_unique<G711Codec>(codec == RtpCodec::pcma);
}

std::optional<Duration> duration_of_payload(RtpCodec codec, ByteView payload) {
    const auto size = static_cast<opus_int32>(payload.size());
    const int rate = clock_rate_of(codec);
    const int samples = codec == RtpCodec::opus ? opus_packet_get_nb_samples(payload.data(), size, rate) : size;
    const Duration length = Duration{1s} * samples / rate;
    return length > 0s && length <= longest_payload ? std::optional{length} : std::nullopt;
}

}  // namespace talkaround::app
