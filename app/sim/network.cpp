#include "app/sim/network.hpp"

namespace talkaround::app {

radio::Link* Network::attach(std::size_t unit, Layer2Id self, Random random) {
    if (!ground_.uses_network(unit)) {
        return nullptr;
    }
    radio::lan::Protocol& port = ports_.try_emplace(unit, self, random).first->second;
    port.set_connected(ground_.has_network(unit));
    return &port;
}

std::vector<std::size_t> Network::carry(Instant now) {
    std::vector<std::size_t> woken;
    for (auto& [unit, port] : ports_) {
        // They were sent in the last tick.
        for (radio::lan::Packet& packet : port.take_packets()) {
            under_way_.push_back({now - 1ms + ground_.scenario().network.delay, std::move(packet.bytes)});
        }
        if (port.up() != ground_.has_network(unit)) {
            port.set_connected(ground_.has_network(unit));
            woken.push_back(unit);
        }
    }
    for (; !under_way_.empty() && under_way_.front().arrival <= now; under_way_.pop_front()) {
        for (auto& [unit, port] : ports_) {
            if (port.up() && !random_.chance(ground_.scenario().network.loss)) {
                port.receive(under_way_.front().bytes, now);
                woken.push_back(unit);
            }
        }
    }
    return woken;
}

}  // namespace talkaround::app
