#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "core/security/envelope.hpp"
#include "radio/link.hpp"

namespace talkaround::app {

struct UnitCounters {
    radio::LinkCounters link;
    std::array<std::uint64_t, refusal_count> refusals{};
};

using NamedCounts = std::vector<std::pair<std::string_view, std::uint64_t>>;

/// Under the keys that users script against.
NamedCounts named(const radio::LinkCounters& link);

}  // namespace talkaround::app
