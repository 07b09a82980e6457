#include "app/report/timeline.hpp"

#include <algorithm>

namespace talkaround::app {

Timeline::Timeline(const Scenario& scenario, Failure& failure) : failure_(&failure) {
    const auto unit = std::ranges::find(scenario.units, failure.unit.value_or(""), &UnitPlan::name);
    if (unit != scenario.units.end()) {
        audiences_.push_back({Audience::Kind::peer, unit->name});
        for (const Affiliation& affiliation : unit->groups) {
            audiences_.push_back({Audience::Kind::group, scenario.groups[affiliation.group].name});
        }
    }
}

bool Timeline::bears_on_unit(const Event& event) const {
    // Every listener has these, so in a large group they would crowd out the rest.
    const bool listens = event.as<event::TalkerStart>() != nullptr || event.as<event::TalkerEnd>() != nullptr ||
                         event.as<event::FloorFree>() != nullptr || event.as<event::Sync>() != nullptr;
    if (event.as<event::Presence>() != nullptr) {
        return false;
    }
    const bool shared = !failure_->unit || std::ranges::count(audiences_, event.audience) > 0;
    return event.unit == failure_->unit || (shared && !listens);
}

void Timeline::observe(const Event& event) {
    if (complete(event.at) || !bears_on_unit(event)) {
        return;
    }
    std::vector<Event>& events = failure_->timeline;
    if (event.at >= failure_->at) {
        ++after_;
    } else if (events.size() == most_before) {
        events.erase(events.begin());
    }
    events.push_back(event);
}

}  // namespace talkaround::app
