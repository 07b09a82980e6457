#pragma once

// Explores the real Floor class exhaustively: see docs/design/floor-control.md.

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/fleet/rules.hpp"

namespace talkaround::test {

struct Exploration {
    /// What has happened before the exploration begins.
    enum class Opening : std::uint8_t { idle, one_talks, one_waits, two_talk, near_the_limit };

    FloorRules rules;
    std::array<std::uint8_t, 3> priorities{};
    Opening opening = Opening::idle;
    /// A fault to plant: the first radio has these in place of `rules`.
    std::optional<FloorRules> first_radios_rules;
    /// Another: the third radio is deaf to claims that beat its own.
    bool third_ignores_rivals = false;
};

struct Findings {
    std::size_t states = 0;
    std::size_t double_talks = 0;  ///< States in which two had permission.
    std::string violation;         ///< The first, with the actions that led to it. Empty if there is none.
};

/// Every opening, for either override mode, with and without a queue, and for three patterns of rank.
std::vector<Exploration> all_explorations();
/// Every sequence of up to `bound` actions.
Findings explore(const Exploration& exploration, int bound);

}  // namespace talkaround::test
