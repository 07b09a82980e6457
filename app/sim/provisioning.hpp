#pragma once

#include <vector>

#include "app/sim/scenario/scenario.hpp"
#include "core/basic/random.hpp"

namespace talkaround::app {

// Both as predictable as the seed.
Key draw_key(Random& random);
Entropy seeded_entropy(Random random);

/// A profile for each unit. The keys are throwaway: anybody who has the seed has them.
std::vector<Profile> provision(const Scenario& scenario, Random random);

}  // namespace talkaround::app
