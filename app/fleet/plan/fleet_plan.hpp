#pragma once

#include "app/fleet/plan/crew_plan.hpp"
#include "app/support/table.hpp"
#include "radio/sdr/settings.hpp"

namespace talkaround::app {

struct ParticipantType {
    std::string name;
    Rights rights;
    std::optional<Hear> hear;
    std::optional<bool> may_patch;
};

/// A radio that was shut out. Its ids are not given again.
struct RevokedUnit {
    Layer2Id layer2_id{};
    std::optional<SyncId> sync_id;
};

/// A fleet file, checked. Every group and unit has its ids.
struct FleetPlan {
    std::string name;
    RadioPlan radio;
    PrivateCallRules private_calls;
    std::vector<ParticipantType> types;
    std::vector<GroupPlan> groups;
    std::vector<UnitPlan> units;
    std::vector<RevokedUnit> revoked;
    radio::SdrSettings sdr;
    FiregroundRules fireground;
    std::vector<std::string> warnings;  ///< Of settings that are allowed and unsafe.

    /// What holds for a member or a type that does not say. A fleet that never mentions the right gives it to all.
    bool patches_by_default() const;
    bool may_patch(const UnitPlan& unit) const { return unit.may_patch ? *unit.may_patch : patches_by_default(); }
};

/// `access` is for a fleet that names none. Throws InputError.
FleetPlan read_fleet(const Table& top, std::optional<radio::Access> access = {});

radio::MacSettings mac_settings_for(const RadioPlan& radio, const GroupPlan& home);

/// `group_ids` are in the order of the plan's groups.
Reach reach_for(const UnitPlan& unit, std::span<const UnitPlan> units, std::span<const Layer2Id> group_ids);

/// As a fleet file writes it: 0x01A2B3.
std::string written(Layer2Id id);

}  // namespace talkaround::app
