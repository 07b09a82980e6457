#pragma once

// The keys of the tables that fleet files and scenarios have in common, and those of a fleet file.

#include "app/support/key_form.hpp"

namespace talkaround::app {

inline constexpr int highest_floor = 200;

struct CrewKeys {
    KeyForms radio;
    KeyForms floor_rules;  ///< A part of `group`.
    KeyForms private_calls;
    KeyForms fireground;
    KeyForms rights;  ///< A part of `type` and of `unit`.
    KeyForms group;
    KeyForms type;
    KeyForms unit;

    // Further keys that only an exercise has: they say nothing of how a fleet's radios are provisioned.
    KeyForms exercise_radio;
    KeyForms exercise_group;
    KeyForms exercise_unit;

    // A fleet file's own tables, and its groups and units with their ids.
    KeyForms sdr;
    KeyForms revoked;
    KeyForms fleet_group;
    KeyForms fleet_unit_settings;  ///< All but its ids.
    KeyForms fleet_unit;
    KeyForms fleet;  ///< The top level.

    KeyForms heading;  ///< The `version` and `name` of either kind of file.
};

const CrewKeys& crew_keys();

}  // namespace talkaround::app
