#pragma once

#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "app/api/counters.hpp"
#include "app/live/medium.hpp"
#include "app/terminal/acoustics.hpp"
#include "audio/sound_card.hpp"
#include "core/command.hpp"

// What a live radio and its user say to each other.

namespace talkaround::app {
namespace request {

/// Presses, plays a sound in place of the microphone, and releases at its end.
struct Say {
    command::Press press;
    std::shared_ptr<const audio::Sound> sound;
    bool yields = false;  ///< A press ends it and takes over, rather than being ignored.
};

struct Status {};

/// Looks for sound devices again.
struct LookForSound {
    std::optional<audio::DeviceNames> names;  ///< In place of those so far.
};

/// A received message, by its number, would now outlast a crash.
struct Stored {
    int number = 0;
};

}  // namespace request

using RadioRequest =
    std::variant<Command, request::Say, request::Status, request::LookForSound, request::Stored, SoundRequest>;

struct RadioStatus {
    Instant at;
    event::Medium medium;
    std::vector<MediumFigure> figures;
    LinkTiming timing;
    UnitCounters counters;
    audio::PortStatus microphone;
    audio::PortStatus speaker;
    std::optional<event::Medium> network;
    Overview overview;
    GridPicture grid;
};

struct HandsetOutput {
    std::vector<Event> events;
    std::vector<RadioStatus> statuses;
    std::optional<SoundOverview> sound;  ///< If it has changed.
    audio::Sound heard;  ///< Received voice without tones, which goes on from the last output's without a gap.
    bool profile_changed = false;
};

}  // namespace talkaround::app
