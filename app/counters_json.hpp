#pragma once

#include <nlohmann/json.hpp>

#include "app/counters.hpp"
#include "app/vocabulary.hpp"

// For the few sources that write JSON: the library's header is heavy.

namespace talkaround::app {

using Json = nlohmann::ordered_json;

/// A file's name, or a driver's words, need not be UTF-8. An `indent` of -1 gives one line.
inline std::string text_of(const Json& value, int indent) {
    return value.dump(indent, ' ', false, Json::error_handler_t::replace);
}

template <class Count>
Json by_reason(std::span<const Count> counts, Words reasons) {
    Json out = Json::object();
    for (std::size_t reason = 0; reason < counts.size(); ++reason) {
        if (counts[reason] > 0) {
            out[std::string{reasons[reason]}] = counts[reason];
        }
    }
    return out;
}

inline Json counters_json(const UnitCounters& counters) {
    Json out;
    for (const auto& [key, count] : named(counters.link)) {
        out[std::string{key}] = count;
    }
    out["frames_refused"] = by_reason<std::uint64_t>(counters.refusals, words_for<Refusal>);
    return out;
}

}  // namespace talkaround::app
