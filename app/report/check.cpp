#include "app/report/check.hpp"

#include <fmt/core.h>

#include "app/api/event_fields.hpp"

namespace talkaround::app {

std::string written(Instant instant) {
    return fmt::format("{:.3f}s", to_milliseconds(instant) / 1000);
}

std::string written(const Event& event) {
    return fmt::format("{} {} ({}) at {}", event.unit, name_of(event.what), written(fields_of(event)),
                       written(event.at));
}

}  // namespace talkaround::app
