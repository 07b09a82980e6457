#include "app/gui/console/replay_sound.hpp"

#include <algorithm>

#include "audio/level.hpp"

namespace talkaround::app {

ReplaySound::ReplaySound(std::unique_ptr<SoundPath> sound)
    : sound_(std::move(sound)), thread_([this](const std::stop_token& stop) { run(stop); }) {}

void ReplaySound::play(std::span<const Bytes> frames) {
    const std::scoped_lock lock(mutex_);
    bursts_.push_back({{frames.begin(), frames.end()}});
}

void ReplaySound::stop() {
    const std::scoped_lock lock(mutex_);
    bursts_.clear();
}

void ReplaySound::run(const std::stop_token& stop) {
    constexpr std::size_t block = audio::frame_samples / 4;
    const auto start = std::chrono::steady_clock::now();
    for (Instant now; !stop.stop_requested();) {
        audio::FrameSamples mix{};
        std::unique_lock lock(mutex_);
        std::erase_if(bursts_, [](const Burst& burst) { return burst.played == burst.frames.size(); });
        for (Burst& burst : bursts_) {
            std::ranges::transform(mix, burst.decoder.decode(burst.frames[burst.played++]), mix.begin(), std::plus{});
        }
        const bool quiet = bursts_.empty();
        lock.unlock();
        audio::soft_limit(mix);
        sound_->tend(now, quiet);
        sound_->read();
        for (std::size_t from = 0; from < mix.size(); from += block) {
            sound_->write(std::span{mix}.subspan(from, block));
            now += audio::duration_of(block);
            std::this_thread::sleep_until(start + now.time_since_epoch());
        }
    }
}

}  // namespace talkaround::app
