#pragma once

#include "app/live/radio_call.hpp"

// The app, until its window is closed or a signal ends it. With no display it says so and ends the process with status
// 2. These throw std::runtime_error, after they have released the floor.

namespace talkaround::app {

/// At its first screen, or straight into the demo.
void run_app(char* program_name, bool demo);

/// With the radio that the command line describes. The window asks for the passphrase, unless the call says where it
/// is.
void run_radio_window(RadioCall& call, char* program_name);

}  // namespace talkaround::app
