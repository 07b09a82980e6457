#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/event.hpp"

namespace talkaround::app {

struct Failure {
    std::string instead;              ///< What happened.
    Instant at;                       ///< The moment to look at.
    std::optional<std::string> unit;  ///< Whose view to take; everybody's if none.
    std::vector<Event> timeline;
};

/// What came of one expectation or one invariant.
struct Check {
    int line = 0;  ///< Of the expectation; 0 for an invariant.
    std::string expected;
    std::optional<Failure> failure;
};

/// "5.061s", which a scenario can take as it is.
std::string written(Instant instant);

/// `ada denied (group = "fire", reason = "floor_taken") at 4.000s`.
std::string written(const Event& event);

}  // namespace talkaround::app
