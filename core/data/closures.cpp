#include "core/data/closures.hpp"

#include <algorithm>

namespace talkaround {
namespace {

// Three copies at once, and then for half an hour, for holders of the alert who are out of reach at the time.
constexpr int quick_copies = 3;
constexpr int all_copies = quick_copies + 180;
constexpr Duration quick_pause = 700ms;
constexpr Duration slow_pause = 10s;

/// Time for a caller to announce its alert three more times, each of which is answered with the closure.
constexpr Duration time_to_learn = 7s;

constexpr std::size_t most_closed = 64;

}  // namespace

void Closures::remember(const Closed& closed) {
    closed_.push_front(closed);
    closed_.resize(std::min(closed_.size(), most_closed));
}

Closures::Closed* Closures::find(Layer2Id member, AlertNumber alert) {
    const auto found = std::ranges::find_if(
        closed_, [&](const Closed& one) { return one.closure.member == member && one.closure.alert == alert; });
    return found != closed_.end() ? &*found : nullptr;
}

void Closures::close(Address group, Layer2Id member, AlertNumber alert, bool caller_in_reach, Instant now) {
    remember({.group = group,
              .closure = {member, alert, static_cast<std::uint16_t>(context_.random.next())},
              .is_own = true,
              .caller_was_lost = !caller_in_reach,
              .due = now});
}

void Closures::note_cancelled(Layer2Id member, AlertNumber alert) {
    if (Closed* closed = find(member, alert)) {
        closed->due = never;
    }
}

bool Closures::note(Address group, data::Closure closure) {
    const bool is_new = std::ranges::count(closed_, closure, &Closed::closure) == 0;
    if (is_new) {
        remember({group, closure});
    }
    return is_new;
}

bool Closures::hides(Layer2Id member, AlertNumber alert, Instant now) {
    Closed* const closed = find(member, alert);
    if (closed == nullptr) {
        return false;
    }
    // The commander took that radio for dead, and its user may be unable to raise the alert again.
    if (std::exchange(closed->caller_was_lost, false)) {
        context_.tell(closed->group, event::ClosedCallerHeard{context_.name_of(member)});
    }
    closed->lapses = std::min(closed->lapses, now + time_to_learn);
    const bool stands = now < closed->lapses;
    closed->due = stands && closed->is_own ? now : never;
    return stands;
}

void Closures::advance(Instant now) {
    for (Closed& closed : closed_) {
        if (closed.due > now) {
            continue;
        }
        const bool urgent = ++closed.sent <= quick_copies || (closed.lapses != never && now < closed.lapses);
        context_.send({.destination = closed.group,
                       .priority = urgent ? PacketPriority::alert : PacketPriority::message,
                       .robust = urgent},
                      closed.closure);
        const Duration pause = closed.sent < quick_copies ? quick_pause : slow_pause;
        closed.due = closed.sent < all_copies ? now + pause : never;
    }
}

Instant Closures::next_deadline() const {
    Instant next = never;
    for (const Closed& closed : closed_) {
        next = std::min(next, closed.due);
    }
    return next;
}

}  // namespace talkaround
