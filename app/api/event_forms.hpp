#pragma once

#include <span>
#include <string_view>

namespace talkaround::app {

/// The declaration of an event's name. event_fields.cpp has its fields.
struct EventForm {
    std::string_view name;
    std::string_view help;  ///< Where and when it happens, for the reference page.
};

/// In the order of EventDetail's alternatives.
std::span<const EventForm> event_forms();

}  // namespace talkaround::app
