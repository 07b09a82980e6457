#pragma once

#include <functional>

namespace CLI {
class App;
}

namespace talkaround::app {

/// Declares `radio` and `doctor`. If one is parsed, `chosen` runs it and gives the exit status.
void add_radio_commands(CLI::App& program, char* program_name, std::function<int()>& chosen);

}  // namespace talkaround::app
