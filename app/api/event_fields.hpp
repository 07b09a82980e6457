#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "app/support/vocabulary.hpp"

// Events as the log writes them and as expectations name them.

namespace talkaround::app {

using FieldValue = std::variant<std::string, std::int64_t, bool, double>;

struct EventField {
    enum class Names : std::uint8_t { nothing, unit, group };

    std::string_view key;
    FieldValue value;
    Names names = Names::nothing;
    Words choices;  ///< All that it can be, if it is an enumeration.
};

Words event_names();
std::string_view name_of(const EventDetail& what);

/// Beside the time, the unit, the name and the audience.
std::vector<EventField> own_fields(EventDetail what);

/// Beside the time, the unit and the name.
std::vector<EventField> fields_of(const Event& event);

/// Every field that the event at this place in event_names() can have, each with a value of its type.
std::vector<EventField> possible_fields(std::size_t event);

/// For people: `group = "fire", by = "chief"`.
std::string written(const std::vector<EventField>& fields);

/// One line of events.jsonl, without its line break.
std::string to_json(const Event& event);

/// Back again, but for a file's content and path. None if the line is no event.
std::optional<Event> event_from_json(std::string_view line);

}  // namespace talkaround::app
