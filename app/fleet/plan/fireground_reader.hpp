#pragma once

#include "app/fleet/plan/fleet_plan.hpp"

namespace talkaround::app {

/// The table `[fireground]`, checked against the crew's groups and units. Throws InputError.
FiregroundRules read_fireground(const Table& table, const FleetPlan& crew);

}  // namespace talkaround::app
