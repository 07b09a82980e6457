#pragma once

#include <map>
#include <vector>

#include "radio/relay/hop.hpp"

namespace talkaround::radio {

/// Whom this radio hears, and whom the other relays say that they do: from that, who need not repeat a frame.
class Coverage {
public:
    /// `interval` is the one at which members announce themselves. Only the fleet's ids may be given to it.
    Coverage(Layer2Id self, Duration interval) : self_(self), interval_(interval) {}

    void hear(Layer2Id neighbour, std::optional<Db> signal, Instant now);
    void hear(Layer2Id relay, Hello hello, Instant now);

    /// For this radio's hello: heard lately, and with room to spare.
    std::vector<Layer2Id> sure_neighbours(Instant now) const;

    /// This radio has said so many, which is its rank against the others.
    void note_said(std::size_t neighbours) { said_ = neighbours; }

    struct Verdict {
        bool needed = true;
        std::vector<Layer2Id> relied_on;  ///< If it is not: the relays that are expected to repeat the frame.
    };

    Verdict judge(const Hop& hop, bool from_network, Instant now) const;

    /// It did not do what was expected of it, and counts for nothing until its next hello.
    void distrust(Layer2Id relay) { relays_.erase(relay); }

private:
    struct Neighbour {
        Instant heard;
        bool strong = false;
    };

    struct Relay {
        Hello hello;
        Instant heard;
    };

    std::vector<Layer2Id> seniors_for(const Hop& hop, bool from_network, Instant now) const;
    bool is_recent(Instant heard, Instant now) const { return now - heard < interval_ * 3 / 2; }

    Layer2Id self_;
    Duration interval_;
    std::size_t said_ = 0;
    std::map<Layer2Id, Neighbour> neighbours_;
    std::map<Layer2Id, Relay> relays_;
};

}  // namespace talkaround::radio
