#pragma once

#include <optional>
#include <string_view>
#include <variant>

#include "app/api/request.hpp"
#include "app/support/json.hpp"
#include "core/state.hpp"

// Requests as a live radio is given them. Both functions take the names that may be used from its state, and throw
// std::runtime_error with what was found and what would be right.

namespace talkaround::app {

Request read_request(std::string_view name, const Json& keys, const State& state);

struct Quit {};

/// One line of a headless radio's input: see docs/guides/radio.md. Nothing for a blank line or a comment.
std::optional<std::variant<Request, Quit>> parse_command(std::string_view line, const State& state);

}  // namespace talkaround::app
