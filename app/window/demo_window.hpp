#pragma once

namespace talkaround::app {

/// Shows the demo until its window is closed or a signal ends it.
/// With no display it says so and ends the process with status 2.
void run_demo_window(char* program_name);

}  // namespace talkaround::app
