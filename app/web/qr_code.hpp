#pragma once

#include <string>
#include <vector>

namespace talkaround::app {

/// Rows of modules, '1' for dark and '0' for light, with the light border that a scanner needs.
std::vector<std::string> qr_code_of(const std::string& text);

/// The same in block characters, dark on light whatever the terminal's own colours.
std::string qr_code_for_terminal(const std::string& text);

}  // namespace talkaround::app
