#pragma once

#include <deque>
#include <map>
#include <vector>

#include "app/sim/ground.hpp"
#include "radio/lan/protocol.hpp"

namespace talkaround::app {

/// An exercise's IP network: the LAN link's own protocol, with datagrams that take a fixed time or are lost.
class Network {
public:
    /// The ground outlives it.
    Network(const Ground& ground, Random random) : ground_(ground), random_(random) {}

    /// For a unit that is being switched on. None for one that never uses the network.
    radio::Link* attach(std::size_t unit, Layer2Id self, Random random);
    void detach(std::size_t unit) { ports_.erase(unit); }

    /// Takes what has been sent and delivers what is due. Gives the units that have news.
    std::vector<std::size_t> carry(Instant now);

private:
    struct Datagram {
        Instant arrival;
        Bytes bytes;
    };

    const Ground& ground_;
    Random random_;
    std::map<std::size_t, radio::lan::Protocol> ports_;
    std::deque<Datagram> under_way_;
};

}  // namespace talkaround::app
