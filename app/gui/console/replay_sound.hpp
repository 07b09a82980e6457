#pragma once

#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "app/live/sound_path.hpp"
#include "audio/codec.hpp"

namespace talkaround::app {

/// Plays recorded bursts in real time, on a thread of its own.
class ReplaySound {
public:
    explicit ReplaySound(std::unique_ptr<SoundPath> sound);

    /// Over any that are playing.
    void play(std::span<const Bytes> frames);
    void stop();

private:
    struct Burst {
        std::vector<Bytes> frames;
        std::size_t played = 0;
        audio::Decoder decoder;
    };

    void run(const std::stop_token& stop);

    std::unique_ptr<SoundPath> sound_;
    std::mutex mutex_;
    std::vector<Burst> bursts_;
    std::jthread thread_;
};

}  // namespace talkaround::app
