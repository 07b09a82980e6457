#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "app/live/handset.hpp"

namespace talkaround::app {

struct Quit {};

/// The names that a command may use.
struct KnownNames {
    std::span<const std::string> groups;
    std::span<const std::string> members;
    bool has_network = false;
};

/// One line of a headless radio's input: see docs/radio.md. Nothing for a blank line or a comment. Throws
/// std::runtime_error with what was found and what would be right.
std::optional<std::variant<Request, Quit>> parse_command(std::string_view line, KnownNames names);

}  // namespace talkaround::app
