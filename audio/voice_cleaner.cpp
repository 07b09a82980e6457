#include "audio/voice_cleaner.hpp"

#include <speex/speex_preprocess.h>

#include "audio/level.hpp"

namespace talkaround::audio {

VoiceCleaner::VoiceCleaner()
    : state_(speex_preprocess_state_init(samples_in(block_length), sample_rate), speex_preprocess_state_destroy) {
    const auto set = [&](int request, auto value) { speex_preprocess_ctl(state_.get(), request, &value); };
    set(SPEEX_PREPROCESS_SET_DENOISE, 1);
    // In dB. More would take soft consonants with it.
    set(SPEEX_PREPROCESS_SET_NOISE_SUPPRESS, -18);
    set(SPEEX_PREPROCESS_SET_AGC, 1);
    set(SPEEX_PREPROCESS_SET_AGC_LEVEL, 12'000.0F);
    set(SPEEX_PREPROCESS_SET_AGC_MAX_GAIN, 15);
}

std::span<const float> VoiceCleaner::clean(std::span<const float> samples) {
    constexpr float full_scale = 32'767;
    cleaned_.clear();
    for (const float sample : samples) {
        block_[filled_++] = static_cast<std::int16_t>(sanitised(sample) * full_scale);
        if (filled_ == block_.size()) {
            filled_ = 0;
            speex_preprocess_run(state_.get(), block_.data());
            for (const std::int16_t one : block_) {
                cleaned_.push_back(static_cast<float>(one) / full_scale);
            }
        }
    }
    return cleaned_;
}

}  // namespace talkaround::audio
