#include "app/exercise/air.hpp"

#include <algorithm>
#include <cmath>

#include "radio/phy/iq_phy.hpp"
#include "radio/phy/model/model_phy.hpp"

namespace talkaround::app {

Air::Air(const Scenario& scenario, Random random) : scenario_(scenario), clocks_(random.fork("clocks")) {
    for (const UnitPlan& unit : scenario.units) {
        site_.add(unit.position);
        gnss_.push_back(unit.gnss);
    }
    if (scenario.radio.fidelity == Fidelity::model) {
        model_.emplace(scenario.radio.bandwidth, site_, random, scenario.radio.conditions);
    } else {
        loopback_.emplace(scenario.radio.bandwidth, site_, random, scenario.radio.conditions);
    }
}

FrontEnd Air::attach(std::size_t unit, Instant now) {
    // Radios that are switched on in one tick did not start in one microsecond.
    const Duration head_start{clocks_.fork(unit).fork(now.time_since_epoch().count()).below(1000)};
    site_.set_oscillator(unit, {now - head_start, scenario_.units[unit].clock_ppm * 1e-6});
    FrontEnd front_end{.timebase = std::make_unique<radio::Timebase>(site_.oscillator(unit))};
    if (model_) {
        front_end.phy = std::make_unique<radio::ModelPhy>(*model_, unit, *front_end.timebase);
    } else {
        front_end.device = loopback_->attach(unit);
        front_end.phy =
            std::make_unique<radio::IqPhy>(scenario_.radio.bandwidth, *front_end.device, *front_end.timebase);
    }
    return front_end;
}

GeoPosition Air::fix(std::size_t unit) const {
    const auto angle = [](double metres) {
        return static_cast<std::int32_t>(std::lround(metres / GeoPosition::metres_per_unit));
    };
    return {angle(site_.position(unit).north), angle(site_.position(unit).east)};
}

bool Air::in_a_cell(std::size_t unit) const {
    return std::ranges::any_of(scenario_.cells, [place = site_.position(unit)](const CellPlan& cell) {
        return std::hypot(cell.position.east - place.east, cell.position.north - place.north) <= cell.radius;
    });
}

std::optional<radio::AbsoluteTiming> Air::reference(std::size_t unit, Instant now) const {
    if (!gnss_[unit] && !in_a_cell(unit)) {
        return std::nullopt;
    }
    // A radio takes the delay from its cell off, which it knows from its timing advance (TS 36.213, 4.2.3).
    constexpr std::chrono::milliseconds period{radio::sync_period};
    const std::int64_t count = now.time_since_epoch() / period;
    const radio::Oscillator& oscillator = site_.oscillator(unit);
    return radio::AbsoluteTiming{
        gnss_[unit] ? SyncReference::gnss : SyncReference::cell,
        {oscillator.reading(Instant{count * period}), -oscillator.carrier_offset(), count, oscillator.carrier}};
}

}  // namespace talkaround::app
