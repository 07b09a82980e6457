#include <limits>

#include "app/sim/scenario/sections.hpp"

namespace talkaround::app {
namespace {

constexpr std::int64_t largest_count = std::numeric_limits<std::int32_t>::max();

// A value that no event could have is refused: with `count = 0` it would pass and prove nothing.
FieldValue read_value(const Table& table, const EventField& field, Words units, Words groups) {
    if (std::holds_alternative<bool>(field.value)) {
        return *table.flag(field.key);
    }
    if (std::holds_alternative<std::int64_t>(field.value)) {
        return *table.integer(field.key, field.key.ends_with("_db") ? -largest_count : 0, largest_count);
    }
    if (std::holds_alternative<double>(field.value)) {
        return *table.number(field.key, -180, 180);
    }
    if (field.names == EventField::Names::nothing && field.choices.empty()) {
        return *table.text(field.key);
    }
    const bool names_unit = field.names == EventField::Names::unit;
    const Words words = names_unit ? units : field.names == EventField::Names::group ? groups : field.choices;
    return std::string{words[*table.choice(field.key, words, names_unit ? "unit" : field.key)]};
}

Expectation read_expectation(const Table& table, Duration duration, Words units, Words groups) {
    const auto event = table.choice("event", event_names(), "event");
    std::vector<std::string_view> keys{"unit", "event", "from", "until", "count", "label"};
    for (std::size_t other = 0; other < event_names().size(); ++other) {
        for (const EventField& field :
             other == event.value_or(other) ? possible_fields(other) : std::vector<EventField>{}) {
            if (std::ranges::find(keys, field.key) == keys.end()) {
                keys.push_back(field.key);
            }
        }
    }
    table.allow(keys);
    table.require("event", R"("granted")");

    Expectation expectation{.line = table.line(), .event = event_names()[*event]};
    if (const auto unit = table.choice("unit", units, "unit")) {
        expectation.unit = units[*unit];
    }
    const Duration from = table.duration("from", 0s, duration).value_or(0s);
    expectation.from = Instant{from};
    expectation.until = Instant{table.duration("until", from, limit::duration).value_or(duration)};
    expectation.count = table.integer("count", 0, largest_count);
    expectation.label = read_caption(table, "label").value_or("");
    for (EventField& field : possible_fields(*event)) {
        if (table.has(field.key)) {
            field.value = read_value(table, field, units, groups);
            expectation.fields.push_back(std::move(field));
        }
    }
    return expectation;
}

}  // namespace

void read_expectations(const Table& top, Scenario& scenario) {
    const auto units = names_of(scenario.units);
    const auto groups = names_of(scenario.groups);
    for (const Table& table : top.tables("expect", limit::expectations)) {
        scenario.expectations.push_back(read_expectation(table, scenario.duration, units, groups));
    }
}

}  // namespace talkaround::app
