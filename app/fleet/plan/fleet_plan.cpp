#include "app/fleet/plan/fleet_plan.hpp"

#include <algorithm>

namespace talkaround::app {

bool FleetPlan::patches_by_default() const {
    const auto says = [](const auto& one) { return one.may_patch.has_value(); };
    return std::ranges::none_of(units, says) && std::ranges::none_of(types, says);
}

radio::MacSettings mac_settings_for(const RadioPlan& radio, const GroupPlan& home) {
    return {radio.access, radio.bandwidth, home.resource_blocks, radio.contention, radio.sharing};
}

Reach reach_for(const UnitPlan& unit, std::span<const UnitPlan> units, std::span<const Layer2Id> group_ids) {
    Reach reach{.relay = unit.relay,
                .gateway = unit.gateway,
                .scope = unit.path,
                .indirect = std::ranges::any_of(units, [](const UnitPlan& one) { return one.relay || one.gateway; })};
    if (!reach.repeats()) {
        return reach;
    }
    if (unit.relay_for) {
        for (const std::size_t group : *unit.relay_for) {
            reach.serves.push_back(group_ids[group]);
        }
    } else if (group_ids.size() <= Reach::most_served) {
        reach.serves.assign(group_ids.begin(), group_ids.end());
    } else {
        for (const Affiliation& own : unit.groups) {
            reach.serves.push_back(group_ids[own.group]);
        }
    }
    return reach;
}

}  // namespace talkaround::app
