#pragma once

#include <deque>
#include <map>
#include <vector>

#include "app/exercise/air.hpp"
#include "radio/lan/protocol.hpp"

namespace talkaround::app {

/// An exercise's IP network: the LAN link's own protocol, with datagrams that take a fixed time or are lost.
class Network {
public:
    /// The scenario and the air outlive it.
    Network(const Scenario& scenario, const Air& air, Random random);

    /// For a unit that is being switched on. None for one that never uses the network.
    radio::Link* attach(std::size_t unit, Layer2Id self, Random random);
    void detach(std::size_t unit) { ports_.erase(unit); }

    void set_reachable(std::size_t unit, bool reachable) { cut_off_[unit] = !reachable; }

    /// Takes what has been sent and delivers what is due. Gives the units that have news.
    std::vector<std::size_t> carry(Instant now);

private:
    struct Datagram {
        Instant arrival;
        Bytes bytes;
    };

    bool reaches(std::size_t unit) const;

    const Scenario& scenario_;
    const Air& air_;
    Random random_;
    std::vector<bool> uses_;
    std::vector<bool> cut_off_;
    std::map<std::size_t, radio::lan::Protocol> ports_;
    std::deque<Datagram> under_way_;
};

}  // namespace talkaround::app
