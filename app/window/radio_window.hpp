#pragma once

#include "app/live/radio_call.hpp"

namespace talkaround::app {

/// One live radio, until its window is closed. Throws std::runtime_error, after it has released the floor.
void run_radio_window(RadioCall& call, char* program_name);

}  // namespace talkaround::app
