#include "core/data/order_table.hpp"

#include <algorithm>
#include <cstdlib>

namespace talkaround {
namespace {

/// Long enough for the response to arrive, wait to be confirmed with others, and the confirmation to come back.
constexpr Duration response_pause = 600ms;

/// After so many, the commander is taken to be out of reach. For ten minutes more, one is sent now and then in case
/// only the confirmation was lost; and one is sent whenever the order is heard.
constexpr int quick_responses = 8;
constexpr int all_responses = quick_responses + 60;
constexpr Duration slow_response_pause = 10s;

/// Ids that are closer than this were counted in one run of the commander's radio.
constexpr std::int64_t same_run = 1000;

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
        const std::int64_t ahead = std::int64_t{order.id} - held.id;
        if (!is_first && (std::abs(ahead) < same_run ? ahead < 0 : began < held.began)) {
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
    } else if (held.stage == Stage::responded && held.responses >= quick_responses) {
        held.responses = quick_responses - 1;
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
    const auto is_open = [](const auto& order) { return order.second.stage == Stage::open; };
    const bool evacuates = std::ranges::any_of(
        orders_, [&](const auto& order) { return is_open(order) && order.first.second == OrderKind::evacuate; });
    const OrderKind answered = kind.value_or(evacuates ? OrderKind::evacuate : OrderKind::roll_call);
    bool any = false;
    for (auto& [key, held] : orders_) {
        if (held.stage == Stage::open && key.second == answered) {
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
            // The first takes only spare air time, since a whole group may be sending one. If it has not come through,
            // the carrier may be full of speech, which the next must not wait for.
            ++held.responses;
            const bool insists = held.responses > 1 && held.responses <= quick_responses;
            context_.send({.destination = held.group,
                           .priority = insists ? PacketPriority::alert : PacketPriority::message,
                           .robust = !insists},
                          data::Response{key.first, held.id});
            const Duration pause = held.responses < quick_responses ? response_pause : slow_response_pause;
            held.due = held.responses < all_responses
                           ? now + pause + Duration{context_.random.below(spread_for(held.group).count())}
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
