#include "app/sim/air.hpp"

#include "radio/phy/iq_phy.hpp"
#include "radio/sim/model/model_phy.hpp"

namespace talkaround::app {

Air::Air(const Scenario& scenario, Random random)
    : scenario_(scenario), clocks_(random.fork("clocks")), ground_(scenario) {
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

std::optional<radio::AbsoluteTiming> Air::reference(std::size_t unit, Instant now) const {
    if (!ground_.has_gnss(unit) && !ground_.in_a_cell(unit)) {
        return std::nullopt;
    }
    // A radio takes the delay from its cell off, which it knows from its timing advance (TS 36.213, 4.2.3).
    constexpr std::chrono::milliseconds period{radio::sync_period};
    const std::int64_t count = now.time_since_epoch() / period;
    const radio::Oscillator& oscillator = site_.oscillator(unit);
    return radio::AbsoluteTiming{
        ground_.has_gnss(unit) ? SyncReference::gnss : SyncReference::cell,
        {oscillator.reading(Instant{count * period}), -oscillator.carrier_offset(), count, oscillator.carrier}};
}

}  // namespace talkaround::app
