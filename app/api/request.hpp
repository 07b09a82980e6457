#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "audio/sound_card.hpp"
#include "core/command.hpp"

// What can be asked of a radio. request_forms.cpp declares how each is written.

namespace talkaround::app {
namespace request {

/// Presses, and plays a sound in place of the microphone.
struct Say {
    command::Press press;
    std::shared_ptr<const audio::Sound> sound;
    bool yields = false;  ///< A press ends it and takes over, rather than being ignored.
    bool holds = false;   ///< Silence follows the sound until a release. Otherwise its end is the release.
};

/// Makes the button's presses imminent-peril calls, or ordinary ones again.
struct SetPeril {
    bool on = true;
};

/// Whether another member's alarm has been seen, and so no longer takes over the screen.
struct PutAside {
    std::string member;
    bool aside = true;
};

struct SilenceAlarm {};

/// Makes the button's next press a broadcast.
struct SetBroadcast {
    bool on = true;
};

/// Starts or stops the incident clock.
struct SetIncident {
    bool on = true;
    Duration elapsed{};
};

/// Played to the radio's own user only.
struct Prompt {
    std::shared_ptr<const audio::Sound> sound;
};

/// What is not given stays as it is.
struct Adjust {
    std::optional<int> volume;
    std::optional<bool> silent;
    std::optional<bool> clean_microphone;

    friend bool operator==(Adjust, Adjust) = default;
};

struct Replay {
    std::optional<int> burst;  ///< A KeptBurst's id, or 0 to stop a replay or a test. The newest if none.
};

/// Records the microphone for a moment, and plays that back. Nothing is transmitted.
struct TestSound {};

// The program itself makes the rest.

/// A received message, by its number, would now outlast a crash.
struct Stored {
    int number = 0;
};

/// For a live radio's figures.
struct Status {};

/// A live radio looks for sound devices again.
struct LookForSound {
    std::optional<audio::DeviceNames> names;  ///< In place of those so far.
};

}  // namespace request

using Request = std::variant<Command, request::Say, request::SetPeril, request::PutAside, request::SilenceAlarm,
                             request::Adjust, request::Replay, request::TestSound, request::Stored, request::Status,
                             request::LookForSound, request::SetBroadcast, request::SetIncident, request::Prompt>;

/// Null unless it is that command of the protocol.
template <class Kind>
const Kind* command_in(const Request& request) {
    return std::get_if<Kind>(std::get_if<Command>(&request));
}

/// Null unless it puts the button down until a release.
inline const command::Press* held_press_in(const Request& request) {
    if (const auto* say = std::get_if<request::Say>(&request)) {
        return say->holds ? &say->press : nullptr;
    }
    return command_in<command::Press>(request);
}

/// If it puts the button down until a release, makes that the `holder`'s press and gives true.
inline bool hold_as(int holder, Request& request) {
    if (held_press_in(request) == nullptr) {
        return false;
    }
    auto* say = std::get_if<request::Say>(&request);
    (say != nullptr ? say->press : std::get<command::Press>(std::get<Command>(request))).holder = holder;
    return true;
}

}  // namespace talkaround::app
