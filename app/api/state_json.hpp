#pragma once

#include "app/support/json.hpp"
#include "core/state.hpp"

namespace talkaround::app {

/// See docs/reference/control.md.
Json state_json(const State& state);

/// Each member who has been heard, with the fields of a `presence` event.
Json members_json(const Overview& crew);

}  // namespace talkaround::app
