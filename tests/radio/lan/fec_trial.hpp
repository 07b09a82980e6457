#pragma once

#include <vector>

#include "audio/playout.hpp"
#include "core/basic/random.hpp"

namespace talkaround::test {

/// What comes out of a playout when frames are lost at random. The first is not, as it sets the delay.
inline audio::Sound played(const std::vector<VoiceFrame>& frames, double loss, Random random) {
    audio::Playout playout(10ms);
    audio::Sound sound(frames.size() * audio::frame_samples);
    constexpr std::size_t block = audio::samples_in(1ms);
    for (std::size_t at = 0; at < sound.size(); at += block) {
        const Instant now{audio::duration_of(at)};
        if (at % audio::frame_samples == 0 && (at == 0 || !random.chance(loss))) {
            playout.insert(1, frames[at / audio::frame_samples], now);
        }
        playout.render(now, std::span(sound).subspan(at, block));
    }
    return sound;
}

/// The share of 20 ms stretches of speech that loss spoils: the error is within 6 dB of what plays without loss.
inline double spoilt_share(const audio::Sound& speech, double loss, bool fec, std::uint64_t seed) {
    audio::Encoder encoder;
    if (fec) {
        encoder.protect(static_cast<int>(100 * loss));
    }
    std::vector<VoiceFrame> frames(speech.size() / audio::frame_samples);
    for (std::uint32_t index = 0; index < frames.size(); ++index) {
        const auto samples = std::span(speech).subspan(index * audio::frame_samples).first<audio::frame_samples>();
        frames[index] = {index, Codec::opus, encoder.encode(samples)};
    }
    const audio::Sound whole = played(frames, 0, Random(seed));
    const audio::Sound lossy = played(frames, loss, Random(seed));
    constexpr double speech_energy = 1e-4 * audio::frame_samples;  // -40 dBFS
    double spoken = 0;
    double spoilt = 0;
    for (std::size_t start = 0; start < whole.size(); start += audio::frame_samples) {
        double energy = 0;
        double error = 0;
        for (std::size_t at = start; at < start + audio::frame_samples; ++at) {
            energy += whole[at] * whole[at];
            error += (whole[at] - lossy[at]) * (whole[at] - lossy[at]);
        }
        spoken += energy > speech_energy ? 1 : 0;
        spoilt += energy > speech_energy && error > energy / 4 ? 1 : 0;
    }
    return spoilt / spoken;
}

}  // namespace talkaround::test
