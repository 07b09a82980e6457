#pragma once

#include <string_view>

namespace talkaround::app {

/// A file that is built into the program, by its path from resources/. Empty if there is none.
std::string_view built_in(std::string_view path);

}  // namespace talkaround::app
