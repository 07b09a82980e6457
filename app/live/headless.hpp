#pragma once

#include "app/live/radio_call.hpp"

namespace talkaround::app {

/// Takes commands on standard input and prints events on standard output, until it is told to quit.
/// Throws std::runtime_error, after it has released the floor.
void run_headless(RadioCall& call, std::optional<TakenSeat> seat);

}  // namespace talkaround::app
