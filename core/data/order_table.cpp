#include "core/data/order_table.hpp"

#include <algorithm>

namespace talkaround {
namespace {

/// Long enough for the response to arrive, wait to be confirmed with others, and the confirmation to come back.
constexpr Duration response_pause = 600ms;

/// After so many responses, one is sent only when the order is heard again, which shows that the commander is in reach.
constexpr int quick_responses = 8;

}  // namespace

// A whole group answers within a second or two, so each response waits a random part of this.
Duration OrderTable::spread_for(Address group) const {
    return 200ms + 20ms * std::ssize(context_.profile.directory->members_of(group.id));
}

void OrderTable::receive(Address group, Layer2Id commander, data::Order order, Instant now) {
    const Instant began = now - order.age;
    const auto [entry, is_first] = orders_.try_emplace({commander, order.kind}, Held{.stage = Stage::ended});
    Held& held = entry->second;
    if (is_first || held.id != order.id) {
        if (!is_first && began < held.began) {
            return;
        }
        const Stage before = held.stage;
        held = {order.id, group, began, order.ended ? before : Stage::open};
        if (!order.ended) {
            context_.tell(group, event::Order{order.kind, context_.name_of(commander), order.age});
        }
    }
    held.began = std::min(held.began, began);
    if (order.ended && held.stage != Stage::ended) {
        held.stage = Stage::ended;
        held.due = never;
        context_.tell(group, event::OrderEnded{order.kind, context_.name_of(commander)});
    } else if (held.stage == Stage::responded && held.due == never) {
        held.group = group;
        held.due = now + Duration{context_.random.below(4 * spread_for(group).count())};
    }
}

void OrderTable::receive(Layer2Id commander, const data::Confirmation& confirmation) {
    for (auto& [key, held] : orders_) {
        if (key.first == commander && held.id == confirmation.order && held.stage == Stage::responded &&
            std::ranges::count(confirmation.members, context_.profile.self) > 0) {
            held.stage = Stage::confirmed;
            held.due = never;
            context_.tell(held.group, event::ResponseConfirmed{key.second, context_.name_of(commander)});
        }
    }
}

bool OrderTable::respond(std::optional<OrderKind> kind, Instant now) {
    bool any = false;
    for (auto& [key, held] : orders_) {
        if (held.stage == Stage::open && key.second == kind.value_or(key.second)) {
            held.stage = Stage::responded;
            held.due = now + Duration{context_.random.below(spread_for(held.group).count())};
            context_.tell(held.group, event::Responded{key.second, context_.name_of(key.first)});
            any = true;
        }
    }
    return any;
}

void OrderTable::advance(Instant now) {
    for (auto& [key, held] : orders_) {
        if (held.due <= now) {
            context_.send({.destination = held.group, .priority = PacketPriority::message, .robust = true},
                          data::Response{key.first, held.id});
            held.due = ++held.responses < quick_responses
                           ? now + response_pause + Duration{context_.random.below(spread_for(held.group).count())}
                           : never;
        }
    }
}

Instant OrderTable::next_deadline() const {
    Instant next = never;
    for (const auto& [key, held] : orders_) {
        next = std::min(next, held.due);
    }
    return next;
}

}  // namespace talkaround
