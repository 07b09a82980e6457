#pragma once

#include <deque>
#include <optional>

#include "core/basic/reach.hpp"
#include "radio/link.hpp"

namespace talkaround::radio {

/// Sends this radio's own frames directly, over the network or both, and changes between them without a gap. While
/// the direct link is in use, it is that link's news of a frame which counts.
class Paths {
public:
    /// The links outlive it. There may be no network.
    Paths(Link& direct, Link* network, const Reach& reach)
        : direct_(direct), network_(network), is_gateway_(reach.gateway) {
        choose(reach.scope);
    }

    /// A gateway's crew has nobody else to pass its frames on.
    void choose(WorkScope scope) { wanted_ = is_gateway_ && scope == WorkScope::network ? WorkScope::both : scope; }

    /// Follows the choice and the links. Gives what is in use, if that has changed.
    std::optional<WorkScope> review(Instant now);

    void send(OutgoingFrame frame, Instant now);
    void withdraw(Ticket ticket);

    /// For news from either link.
    void note(FrameProgress progress);

    bool network_decides() const { return in_use_ == WorkScope::network; }

private:
    struct Sent {
        OutgoingFrame frame;
        Instant at;
    };

    Link& direct_;
    Link* network_;
    bool is_gateway_;
    WorkScope wanted_ = WorkScope::direct;
    std::optional<WorkScope> in_use_;
    Instant overlap_until_;    ///< Both are used until then.
    std::deque<Sent> lately_;  ///< What only the network has been given, and may have lost.
};

}  // namespace talkaround::radio
