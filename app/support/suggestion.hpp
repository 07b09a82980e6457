#pragma once

#include <string>
#include <string_view>

#include "app/support/vocabulary.hpp"

namespace talkaround::app {

/// What to tell a user who wrote `found` where one of `known` is wanted: the likely one, or else the list.
std::string suggestion(std::string_view found, Words known);

}  // namespace talkaround::app
