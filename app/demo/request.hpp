#pragma once

#include <cstddef>
#include <variant>

#include "core/command.hpp"

// What a user can ask of the demo.

namespace talkaround::app {
namespace request {

/// Puts the user's radio down, which releases it, and picks up another.
struct TakeRadio {
    std::size_t unit = 0;
};

/// Presses, says a sample clip and releases.
struct SaySample {};

struct Replay {
    int burst = 0;  ///< A HeardBurst's id.
};

struct StopReplay {};

}  // namespace request

/// A command goes to the radio that the user holds.
using Request = std::variant<Command, request::TakeRadio, request::SaySample, request::Replay, request::StopReplay>;

}  // namespace talkaround::app
