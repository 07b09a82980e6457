#pragma once

#include <map>
#include <set>

#include "radio/lan/datagram.hpp"
#include "radio/lan/reception.hpp"

namespace talkaround::radio::lan {

/// How this radio receives the others, and how they say that they receive it. None of it is authenticated, so each
/// figure is one of a few steps, the last of which bounds what a stranger can do.
class Survey {
public:
    /// A newcomer displaces nobody. Its frames are delivered all the same.
    static constexpr std::size_t most_peers = 128;

    struct Findings {
        Report own;
        Duration worst_spread{};  ///< Here or at any listener.
        int loss_percent = 0;     ///< Of our datagrams, at the listener who misses most.
        bool asked = false;       ///< Another radio is measuring, and this is one of the few to answer.
    };

    explicit Survey(SenderId self) : self_(self) {}

    void note(const Datagram& datagram, Instant now);

    /// Forgets those who have fallen silent. While `expecting` others, silence is not taken for being alone.
    Findings review(Instant now, bool expecting);

    /// Whether a radio is in reach that may be listening to this destination, and is of a release with no receipts.
    bool has_silent_listener(Address destination, Instant now) const;

    std::size_t peers() const { return peers_.size(); }

private:
    struct Peer {
        Reception reception;
        Instant heard;
        Instant reported;
        Report report;
        std::set<Address> addresses;  ///< Its own and its groups', as far as its frames have shown them.
    };

    Report own_report(bool expecting) const;
    bool is_asked(Instant now) const;

    SenderId self_;
    std::map<SenderId, Peer> peers_;
};

}  // namespace talkaround::radio::lan
