#pragma once

#include <map>
#include <optional>
#include <vector>

#include "app/sim/scenario/places.hpp"
#include "app/sim/scenario/scenario.hpp"

namespace talkaround::app {

/// Keeps what a tablet tells of its radio fit for the record: it speaks for its own unit only, names only who is there,
/// and ends whatever it begins.
class SeatLedger {
public:
    /// The scenario and the places of its units outlive it.
    SeatLedger(const Scenario& scenario, const Places& units, std::size_t unit)
        : scenario_(scenario), units_(units), unit_(scenario.units[unit]) {}

    /// As it is to be recorded, or none.
    std::optional<Event> admit(Event event, Instant now);

    bool talking() const { return granted_.has_value(); }

    /// For a tablet that has gone, after being silent for that long.
    void close(Instant now, Duration silence, std::vector<Event>& events);

private:
    bool names_are_known(const Event& event) const;

    const Scenario& scenario_;
    const Places& units_;
    const UnitPlan& unit_;
    std::optional<Audience> pressed_;
    std::optional<Audience> granted_;
    std::map<std::string, Event> presented_;  ///< By talker.
};

}  // namespace talkaround::app
