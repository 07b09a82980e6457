#pragma once

#include <array>
#include <span>

#include "radio/mac/reservation/outgoing_link.hpp"
#include "radio/mac/reservation/responder.hpp"

namespace talkaround::radio {

/// What is lost if one of this radio's links goes in each slot: what this radio would be deaf to, and what it would
/// drown at listeners nearby.
class SlotCosts {
public:
    /// `own` are all of this radio's links, `link` among them.
    SlotCosts(const OutgoingLink& link, std::span<const OutgoingLink> own, const MacContext& context,
              const LinkReceiver& receiver, const Responder& responder, Subframe now);

    /// The channels of the slots in which the link may go, those that lose least first.
    std::vector<ChannelSet> by_merit() const;

    /// The channels of the slots of this radio's other links, and of those where it would drown a more urgent link.
    ChannelSet barred() const;

    /// The channels of the slots that are worth a move from the one that the link holds.
    ChannelSet better() const;

    /// Whether the link holds a slot in which it drowns a more urgent one.
    bool drowns_a_graver_link() const { return held_ && drowns_graver_.at(*held_); }

private:
    void weigh_harm_to_others(const OutgoingLink& link, const MacContext& context, Subframe now);

    std::array<int, slot_count> costs_{};
    std::array<bool, slot_count> drowns_graver_{};
    std::array<bool, slot_count> barred_{};
    std::optional<int> held_;
};

}  // namespace talkaround::radio
