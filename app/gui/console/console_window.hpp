#pragma once

#include "app/web/exercise_call.hpp"

namespace talkaround::app {

/// The trainer's console, until its window is closed or a signal ends it. An exercise that is running is then ended,
/// and its reports written. Throws std::runtime_error.
void run_console_window(const ExerciseCall& call, char* program_name);

}  // namespace talkaround::app
