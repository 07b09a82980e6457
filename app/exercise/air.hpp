#pragma once

#include <memory>
#include <optional>

#include "app/scenario/scenario.hpp"
#include "radio/medium/loopback.hpp"
#include "radio/medium/model_medium.hpp"
#include "radio/phy/phy.hpp"
#include "radio/sync/procedure/plan.hpp"

namespace talkaround::app {

/// One radio's way onto the air. Destroying it switches the radio off.
struct FrontEnd {
    std::unique_ptr<radio::Timebase> timebase;
    std::unique_ptr<radio::Device> device;  ///< None at the model fidelity.
    std::unique_ptr<radio::Phy> phy;
};

/// The site and the medium of an exercise, at the scenario's fidelity. A unit's place is its radio's index.
class Air {
public:
    /// The scenario outlives it.
    Air(const Scenario& scenario, Random random);
    Air(const Air&) = delete;
    Air& operator=(const Air&) = delete;

    const Scenario& scenario() const { return scenario_; }
    radio::Site& site() { return site_; }

    /// Where a unit is. An exercise's origin is where the equator meets the prime meridian.
    GeoPosition fix(std::size_t unit) const;

    /// Switches a unit's radio on, with a clock that starts afresh.
    FrontEnd attach(std::size_t unit, Instant now);

    void set_gnss(std::size_t unit, bool has_fix) { gnss_[unit] = has_fix; }

    bool in_a_cell(std::size_t unit) const;

    /// GNSS if the unit has it, or else the nearest cell that covers it. Neither is a signal: both are exact.
    std::optional<radio::AbsoluteTiming> reference(std::size_t unit, Instant now) const;

private:
    const Scenario& scenario_;
    Random clocks_;
    radio::Site site_;
    std::vector<bool> gnss_;
    std::optional<radio::LoopbackMedium> loopback_;
    std::optional<radio::ModelMedium> model_;
};

}  // namespace talkaround::app
