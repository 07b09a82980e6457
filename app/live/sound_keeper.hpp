#pragma once

#include <array>
#include <filesystem>
#include <future>
#include <memory>
#include <span>

#include "app/live/sound_path.hpp"

namespace talkaround::app {

/// Sound devices that never make their caller wait: each is opened, and opened again after a fault, on another thread.
class SoundKeeper final : public SoundPath {
public:
    explicit SoundKeeper(audio::DeviceNames names = {});

    /// Waits a short while for the devices to close, and no longer if a driver hangs.
    ~SoundKeeper() override;

    void tend(Instant now, bool quiet) override;
    void look_again(const std::optional<audio::DeviceNames>& names) override;
    std::span<const float> read() override;
    void write(std::span<const float> samples) override;
    const audio::PortStatus& status(SoundPort port) const override { return side(port).status; }

private:
    using Card = std::unique_ptr<audio::SoundCard>;

    struct Side {
        Card card;
        std::future<Card> opening;
        audio::PortStatus status{.state = audio::PortStatus::State::starting};
        Instant overdue = never;  ///< When to give up waiting for it to open, or to come back by itself.
    };

    const Side& side(SoundPort port) const { return sides_.at(static_cast<std::size_t>(port)); }
    Side& side(SoundPort port) { return sides_.at(static_cast<std::size_t>(port)); }
    void review(SoundPort port, Instant now);
    void reopen(std::span<const SoundPort> ports, Instant now);

    audio::DeviceNames names_;
    std::array<Side, 2> sides_;
    bool asked_to_look_ = false;
    Instant next_review_;
    Instant next_search_ = never;
    Duration between_searches_{};
    std::filesystem::file_time_type plugged_;  ///< When the system's set of sound devices last changed.
};

}  // namespace talkaround::app
