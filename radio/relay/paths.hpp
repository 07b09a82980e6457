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
    Paths(Layer2Id self, Link& direct, Link* network, WorkScope scope)
        : self_(self), direct_(direct), network_(network), wanted_(scope) {}

    void choose(WorkScope scope) { wanted_ = scope; }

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

    Layer2Id self_;
    Link& direct_;
    Link* network_;
    WorkScope wanted_;
    std::optional<WorkScope> in_use_;
    Instant overlap_until_;    ///< Both are used until then.
    std::deque<Sent> lately_;  ///< What only the network has been given, and may have lost.
};

}  // namespace talkaround::radio
