#include "core/data/closures.hpp"

#include <algorithm>

namespace talkaround {
namespace {

// Three copies at once, and then for half an hour, for holders of the alert who are out of reach at the time.
constexpr int quick_copies = 3;
constexpr int slow_copies = 180;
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

void Closures::close(Address group, Layer2Id member, AlertNumber alert, Instant now) {
    remember(
        {group, {member, alert, static_cast<std::uint16_t>(context_.random.next())}, quick_copies + slow_copies, now});
}

bool Closures::note(Address group, data::Closure closure) {
    const bool is_new = std::ranges::count(closed_, closure, &Closed::closure) == 0;
    if (is_new) {
        remember({group, closure});
    }
    return is_new;
}

bool Closures::hides(Layer2Id member, AlertNumber alert, Instant now) {
    const auto found = std::ranges::find_if(
        closed_, [&](const Closed& one) { return one.closure.member == member && one.closure.alert == alert; });
    if (found == closed_.end()) {
        return false;
    }
    found->lapses = std::min(found->lapses, now + time_to_learn);
    if (now >= found->lapses) {
        found->copies_left = 0;
        found->due = never;
        return false;
    }
    if (found->copies_left > 0) {
        found->due = now;
    }
    return true;
}

// The last copy is never used up, so that a caller who comes back much later is still answered.
void Closures::advance(Instant now) {
    for (Closed& closed : closed_) {
        if (closed.due > now) {
            continue;
        }
        const bool quick = closed.copies_left > slow_copies || closed.lapses != never;
        context_.send({.destination = closed.group,
                       .priority = quick ? PacketPriority::alert : PacketPriority::message,
                       .robust = quick},
                      closed.closure);
        closed.copies_left = std::max(closed.copies_left - 1, 1);
        const Duration pause = closed.copies_left > slow_copies ? quick_pause : slow_pause;
        closed.due = closed.copies_left > 1 ? now + pause : never;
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
