#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "audio/format.hpp"

namespace talkaround::audio {

/// How the microphone, or the speaker, is doing.
struct PortStatus {
    enum class State : std::uint8_t {
        absent,    ///< There is no such device.
        failed,    ///< It would not open, or it has stopped for good.
        starting,  ///< Open, and no sound has passed yet.
        live,
        stalled,  ///< Open, but sound has ceased to pass. It may come back.
    };

    State state = State::absent;
    std::string device;
    std::string reason;      ///< For the user; empty while live.
    Duration dropped{};      ///< Sound that found its queue full.
    std::uint64_t gaps = 0;  ///< Overruns and underruns.

    bool live() const { return state == State::live; }
};

/// Devices by name; an empty name is the system's default.
struct DeviceNames {
    std::string microphone;
    std::string speaker;

    friend bool operator==(const DeviceNames&, const DeviceNames&) = default;
};

enum class Ports : std::uint8_t { microphone, speaker, both };

struct SoundDevice {
    std::string name;
    bool microphone = false;
    bool speaker = false;
};

/// It may block.
std::vector<SoundDevice> sound_devices();

/// The microphone and the speaker, each working or failing on its own. For one thread at a time.
/// Opening and closing may block; the rest does not. Devices are looked for only when no other SoundCard exists, so
/// after a replug destroy this one and then make another.
class SoundCard {
public:
    /// Succeeds with no sound card too: the statuses say what is missing.
    explicit SoundCard(const DeviceNames& names = {}, Ports ports = Ports::both);
    ~SoundCard();

    /// All that the microphone has heard since the last call; valid until the next.
    std::span<const float> read();

    /// Queues sound for the speaker. Write silence too, at the pace of the app's clock.
    void write(std::span<const float> samples);

    PortStatus microphone() const;
    PortStatus speaker() const;

private:
    struct Parts;

    std::unique_ptr<Parts> parts_;
};

}  // namespace talkaround::audio
