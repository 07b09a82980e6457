#include "app/report/expectations.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/support/table.hpp"

namespace talkaround::app {
namespace {

constexpr std::size_t most_others = 3;

// Zero within the span.
Duration distance(const Expectation& wanted, Instant instant) {
    return std::max({wanted.from - instant, instant - wanted.until, Duration{}});
}

bool has_all(std::span<const EventField> fields, std::span<const EventField> wanted) {
    return std::ranges::all_of(wanted, [&](const EventField& one) {
        const auto found = std::ranges::find(fields, one.key, &EventField::key);
        return found != fields.end() && found->value == one.value;
    });
}

std::string times(std::int64_t count) {
    return count == 1 ? "once" : fmt::format("{} times", count);
}

std::string describe(const Expectation& wanted) {
    const bool none = wanted.count == 0;
    return fmt::format("{}: {}{}{}{} from {} until {}", wanted.unit.value_or("any unit"), none ? "no " : "",
                       wanted.event, wanted.fields.empty() ? "" : " (" + written(wanted.fields) + ")",
                       wanted.count && !none ? " exactly " + times(*wanted.count) : "",
                       written(wanted.from.time_since_epoch()), written(wanted.until.time_since_epoch()));
}

}  // namespace

Expectations::Expectations(std::span<const Expectation> expectations) {
    for (const Expectation& wanted : expectations) {
        by_unit_.emplace(wanted.unit ? std::string_view{*wanted.unit} : std::string_view{}, watches_.size());
        watches_.push_back({.wanted = &wanted});
    }
}

void Expectations::observe(const Event& event) {
    const std::vector<EventField> fields = fields_of(event);
    for (const std::string_view unit : {std::string_view{event.unit}, std::string_view{}}) {
        for (auto [entry, end] = by_unit_.equal_range(unit); entry != end; ++entry) {
            watches_[entry->second].observe(event, fields);
        }
    }
}

void Expectations::Watch::observe(const Event& event, std::span<const EventField> fields) {
    const Duration off = distance(*wanted, event.at);
    if (name_of(event.what) != wanted->event) {
        if (off == 0s && wanted->unit && others.size() < most_others) {
            others.push_back(event);
        }
    } else if (!has_all(fields, wanted->fields)) {
        if (off == 0s && !different) {
            different = event;
        }
    } else if (off > 0s) {
        if (!mistimed || off < distance(*wanted, mistimed->at)) {
            mistimed = event;
        }
    } else if (matches++ <= wanted->count.value_or(0)) {
        last_counted = event;
    }
}

Failure Expectations::Watch::too_many() const {
    return {.instead = fmt::format("it happened {}; the first too many was {}", times(matches), written(*last_counted)),
            .at = last_counted->at,
            .unit = last_counted->unit};
}

Failure Expectations::Watch::too_few() const {
    Failure failure{.at = wanted->from, .unit = wanted->unit};
    if (last_counted) {
        failure.instead = fmt::format("it happened only {}, last as {}", times(matches), written(*last_counted));
        failure.at = last_counted->at;
    } else if (different) {
        failure.instead = "a field differs in " + written(*different);
        failure.at = different->at;
    } else if (!others.empty()) {
        failure.instead = "it did not happen; that span begins with";
        for (const Event& other : others) {
            failure.instead += (&other == &others.front() ? " " : ", then ") + written(other);
        }
        failure.at = others.front().at;
    } else {
        failure.instead = wanted->unit ? fmt::format("{} had no event in that span", *wanted->unit)
                                       : "it did not happen in that span";
    }
    if (mistimed) {
        failure.instead +=
            fmt::format("; the nearest outside it was {} {}, at {}", written(distance(*wanted, mistimed->at)),
                        mistimed->at < wanted->from ? "early" : "late", written(mistimed->at));
    }
    return failure;
}

std::vector<Check> Expectations::checks() const {
    std::vector<Check> checks;
    for (const Watch& watch : watches_) {
        const Expectation& wanted = *watch.wanted;
        Check& check = checks.emplace_back(Check{wanted.line, describe(wanted)});
        if (watch.matches < wanted.count.value_or(1)) {
            check.failure = watch.too_few();
        } else if (wanted.count && watch.matches > *wanted.count) {
            check.failure = watch.too_many();
        }
    }
    return checks;
}

}  // namespace talkaround::app
