#include "radio/mac/reservation/slot_costs.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <utility>

namespace talkaround::radio {
namespace {

// Each outweighs a few of those before it.
constexpr int cost_of_another_floor = 1;
constexpr int cost_of_drowning_a_lesser_link = 2;
constexpr int cost_of_bulk = 4;  // Listeners refuse its lanes until it has left them.
constexpr int cost_of_own_floor = 8;
constexpr int cost_against_advice = 16;
constexpr int cost_of_drowning_an_equal = 24;
constexpr int cost_of_own_floors_voice = 64;
constexpr int cost_of_a_graver_link = 256;

bool shares_floor(const OutgoingLink& link, Layer2Id source, Address destination) {
    return link.unicast() ? destination.kind == Address::Kind::unit && source == link.destination.id
                          : destination == link.destination;
}

// A relay's other links must not deafen it to the talker whom it repeats.
int cost_of_deafness(const IncomingLink& other, const OutgoingLink& link, std::span<const OutgoingLink> own) {
    if (shares_floor(link, other.source, other.destination)) {
        return other.voice ? cost_of_own_floors_voice : cost_of_own_floor;
    }
    const bool repeated = other.voice && !link.talking && std::ranges::any_of(own, [&](const OutgoingLink& one) {
                              return one.talking && shares_floor(one, other.source, other.destination);
                          });
    return repeated ? cost_of_own_floors_voice : cost_of_another_floor;
}

}  // namespace

SlotCosts::SlotCosts(const OutgoingLink& link, std::span<const OutgoingLink> own, const MacContext& context,
                     const LinkReceiver& receiver, const Responder& responder, Subframe now)
    : held_(link.holding ? std::optional{link.holding->slot()} : std::nullopt) {
    const int urgency = link.precedence.urgency;
    weigh_harm_to_others(link, context, now);
    barred_ = drowns_graver_;
    for (const OutgoingLink& other : own) {
        if (&other != &link && other.holding) {
            barred_.at(other.holding->slot()) = true;
        }
    }
    for (const IncomingLink& other : receiver.links()) {
        costs_.at(other.holding.slot()) += cost_of_deafness(other, link, own);
        // Two who find themselves in one slot both leave it, in opposite directions.
        if (held_ == other.holding.slot() && other.destination == link.destination) {
            costs_.at((*held_ + (context.self > other.source ? 1 : 2)) % slot_count) += cost_of_another_floor;
        }
    }
    // Half duplex: while we send in a slot we cannot hear it. If a more urgent call, or an override of our own floor,
    // wants the slot, we move. Rejecting the call instead could deny it the last free channel.
    for (const WantedLink& other : context.near_far.wanted()) {
        if (shares_floor(link, other.source, other.destination) ? other.precedence > link.precedence
                                                                : other.precedence.urgency > urgency) {
            costs_.at(other.holding.slot()) += cost_of_a_graver_link;
        }
    }
    for (const auto& [other, made] : responder.bookings()) {
        if (const auto holding = Holding::within(other.table);
            holding && shares_floor(link, other.source, other.destination)) {
            costs_.at(holding->slot()) += cost_of_own_floor;
        }
    }
}

void SlotCosts::weigh_harm_to_others(const OutgoingLink& link, const MacContext& context, Subframe now) {
    const int urgency = link.precedence.urgency;
    for (int slot = 0; slot < slot_count; ++slot) {
        int& cost = costs_.at(slot);
        cost += context.bulk.fills(slot, now) ? cost_of_bulk : 0;
        cost += link.advised_slot && link.advised_slot != slot ? cost_against_advice : 0;
        if (const auto drowned = context.near_far.drowned_by_us(slot, now)) {
            drowns_graver_.at(slot) = *drowned > urgency;
            cost += *drowned > urgency    ? cost_of_a_graver_link
                    : *drowned == urgency ? cost_of_drowning_an_equal
                                          : cost_of_drowning_a_lesser_link;
        }
    }
}

// A link is never deaf to its own floor's voice by choice.
std::vector<ChannelSet> SlotCosts::by_merit() const {
    int least = std::numeric_limits<int>::max();
    for (int slot = 0; slot < slot_count; ++slot) {
        if (!barred_.at(slot)) {
            least = std::min(least, costs_.at(slot));
        }
    }
    const int tolerable = std::max(least, cost_of_own_floors_voice - 1);
    std::map<std::pair<int, bool>, ChannelSet> by_cost;
    for (int slot = 0; slot < slot_count; ++slot) {
        // A move within the slot leaves the delay of speech as it is.
        if (!barred_.at(slot) && costs_.at(slot) <= tolerable) {
            by_cost[{costs_.at(slot), held_ != slot}] |= channels_in_slot(slot);
        }
    }
    std::vector<ChannelSet> slots;
    slots.reserve(by_cost.size());
    for (const auto& [cost, channels] : by_cost) {
        slots.push_back(channels);
    }
    return slots;
}

ChannelSet SlotCosts::barred() const {
    ChannelSet channels;
    for (int slot = 0; slot < slot_count; ++slot) {
        if (barred_.at(slot)) {
            channels |= channels_in_slot(slot);
        }
    }
    return channels;
}

ChannelSet SlotCosts::better() const {
    ChannelSet channels;
    for (int slot = 0; held_ && slot < slot_count; ++slot) {
        if (!barred_.at(slot) && costs_.at(*held_) >= cost_against_advice &&
            costs_.at(*held_) - costs_.at(slot) >= cost_of_own_floor) {
            channels |= channels_in_slot(slot);
        }
    }
    return channels;
}

}  // namespace talkaround::radio
