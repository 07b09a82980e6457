#pragma once

#include <array>
#include <set>

#include "app/fleet/plan/fleet_plan.hpp"

namespace talkaround::app {

/// Gives ids that nothing in a fleet has or had. They are drawn at random, so that two fleets seldom clash.
class IdPool {
public:
    explicit IdPool(const FleetPlan& plan);

    /// Gives whether it was free.
    bool claim(Layer2Id id);

    Layer2Id draw(Address::Kind kind);

    /// The first is random and the rest follow it. Throws std::runtime_error when there are none left.
    SyncId draw_sync_id();

private:
    std::set<Layer2Id> layer2_ids_;
    std::array<int, 256> low_bytes_{};  ///< How many have each.
    std::set<SyncId> sync_ids_;
    int last_sync_id_;
};

}  // namespace talkaround::app
