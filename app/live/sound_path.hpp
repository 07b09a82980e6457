#pragma once

#include <optional>
#include <span>

#include "audio/sound_card.hpp"
#include "core/event.hpp"

namespace talkaround::app {

/// A live radio's microphone and speaker. No call waits.
class SoundPath {
public:
    virtual ~SoundPath() = default;

    /// Call it often. While it is `quiet`, a device that works may be interrupted to find one that does not.
    virtual void tend(Instant now, bool quiet) = 0;

    /// The user asks for a search for devices, perhaps for others than before. It interrupts those that work.
    virtual void look_again(const std::optional<audio::DeviceNames>& names) = 0;

    /// All that the microphone has heard since the last call; valid until the next.
    virtual std::span<const float> read() = 0;
    virtual void write(std::span<const float> samples) = 0;

    virtual const audio::PortStatus& status(SoundPort port) const = 0;
};

/// For a relay box, or a rig that works with files.
class NoSound final : public SoundPath {
public:
    void tend(Instant /*now*/, bool /*quiet*/) override {}
    void look_again(const std::optional<audio::DeviceNames>& /*names*/) override {}
    std::span<const float> read() override { return {}; }
    void write(std::span<const float> /*samples*/) override {}
    const audio::PortStatus& status(SoundPort /*port*/) const override { return status_; }

private:
    audio::PortStatus status_{.reason = "Sound devices are turned off"};
};

inline SoundState state_of(const audio::PortStatus& status) {
    static_assert(static_cast<int>(SoundState::stalled) == static_cast<int>(audio::PortStatus::State::stalled));
    return static_cast<SoundState>(status.state);
}

}  // namespace talkaround::app
