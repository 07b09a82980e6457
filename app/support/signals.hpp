#pragma once

namespace talkaround::app {

/// From now on SIGINT, SIGTERM and SIGHUP only ask. A second one ends a program that is slow to leave.
void quit_on_signals();

/// For any thread.
bool told_to_quit();

}  // namespace talkaround::app
