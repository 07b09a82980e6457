#include "app/exercise/network.hpp"

namespace talkaround::app {

Network::Network(const Scenario& scenario, const Air& air, Random random)
    : scenario_(scenario), air_(air), random_(random), cut_off_(scenario.units.size()) {
    for (const UnitPlan& unit : scenario.units) {
        uses_.push_back(unit.wired || unit.gateway || unit.path != WorkScope::direct);
    }
    for (const Step& step : scenario.steps) {
        const auto* operate = std::get_if<action::Operate>(&step.action);
        if (operate != nullptr && std::holds_alternative<command::ChoosePath>(operate->command)) {
            uses_[step.unit] = true;
        }
    }
}

radio::Link* Network::attach(std::size_t unit, Layer2Id self, Random random) {
    if (!uses_[unit]) {
        return nullptr;
    }
    radio::lan::Protocol& port = ports_.try_emplace(unit, self, random).first->second;
    port.set_connected(reaches(unit));
    return &port;
}

bool Network::reaches(std::size_t unit) const {
    return !cut_off_[unit] && (scenario_.units[unit].wired || scenario_.cells.empty() || air_.in_a_cell(unit));
}

std::vector<std::size_t> Network::carry(Instant now) {
    std::vector<std::size_t> woken;
    for (auto& [unit, port] : ports_) {
        // They were sent in the last tick.
        for (radio::lan::Packet& packet : port.take_packets()) {
            under_way_.push_back({now - 1ms + scenario_.network.delay, std::move(packet.bytes)});
        }
        if (port.up() != reaches(unit)) {
            port.set_connected(reaches(unit));
            woken.push_back(unit);
        }
    }
    for (; !under_way_.empty() && under_way_.front().arrival <= now; under_way_.pop_front()) {
        for (auto& [unit, port] : ports_) {
            if (port.up() && !random_.chance(scenario_.network.loss)) {
                port.receive(under_way_.front().bytes, now);
                woken.push_back(unit);
            }
        }
    }
    return woken;
}

}  // namespace talkaround::app
