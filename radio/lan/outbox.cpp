#include "radio/lan/outbox.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio::lan {
namespace {

constexpr Duration repeat_spacing = 8ms;

// One more copy outlasts a burst of interference that took all the close ones.
constexpr Duration last_repeat_after = 60ms;

// A caller that wakes this seldom still gets the whole rate.
constexpr Duration pacing_credit = 10ms;

constexpr std::size_t ip_and_udp_headers = 48;

// Small datagrams cost air time too.
constexpr Duration least_cost = 2ms;

int close_copies_on(Outbox::Conditions conditions) {
    return conditions.lossy ? 5 : 3;
}

bool is_paced(const OutgoingFrame& frame) {
    return defers(frame.priority);
}

Duration cost_of(const OutgoingFrame& frame) {
    const auto bits = static_cast<std::int64_t>(8 * (ip_and_udp_headers + frame_overhead + frame.payload.size()));
    return std::max(least_cost, Duration{1s} * bits / Outbox::low_priority_bit_rate);
}

}  // namespace

Duration Outbox::Conditions::latency() const {
    return (close_copies_on(*this) - 1) * repeat_spacing + spread;
}

bool Outbox::add(Layer2Id source, OutgoingFrame frame, Instant now) {
    const auto alike =
        std::ranges::count_if(entries_, [&](const Entry& entry) { return is_paced(entry.frame) == is_paced(frame); });
    if (frame.payload.size() > largest_payload || std::cmp_greater_equal(alike, most_frames)) {
        return false;
    }
    const auto place =
        std::ranges::upper_bound(entries_, frame.priority, {}, [](const Entry& entry) { return entry.frame.priority; });
    entries_.insert(place, {.source = source, .frame = std::move(frame), .number = next_number_++, .next_copy = now});
    return true;
}

void Outbox::withdraw(Ticket ticket) {
    std::erase_if(entries_, [&](const Entry& entry) { return ticket != Ticket{} && entry.frame.ticket == ticket; });
}

std::vector<CarriedFrame> Outbox::take_due(Instant now, Conditions conditions, std::vector<FrameProgress>& progress) {
    std::vector<CarriedFrame> copies;
    for (Entry& entry : entries_) {
        const OutgoingFrame& frame = entry.frame;
        const auto tell = [&](FrameProgress::Stage stage) {
            if (frame.ticket != Ticket{}) {
                progress.push_back({frame.ticket, stage});
            }
        };
        if (due(entry) <= now) {
            copies.push_back(
                {entry.number, {entry.source, frame.destination, frame.payload, frame.priority, frame.precedence}});
            if (entry.sent == 0) {
                tell(FrameProgress::Stage::started);
            }
            schedule_after_copy(entry, now, conditions);
        }
        if (entry.airs <= now) {
            entry.airs = never;
            entry.aired = true;
            tell(FrameProgress::Stage::aired);
        }
    }
    std::erase_if(entries_, [](const Entry& entry) { return entry.aired && entry.next_copy == never; });
    return copies;
}

// Times count from when a copy really left, so that a caller who was held up still waits for rivals.
void Outbox::schedule_after_copy(Entry& entry, Instant now, Conditions conditions) {
    if (is_paced(entry.frame)) {
        paced_until_ = std::max(paced_until_, now - pacing_credit) + cost_of(entry.frame);
    }
    if (entry.sent++ == 0 && entry.frame.robust) {
        entry.close_copies = close_copies_on(conditions);
    }
    entry.next_copy = entry.sent < entry.close_copies ? now + repeat_spacing : never;
    if (entry.sent == entry.close_copies) {
        entry.airs = entry.frame.ticket == Ticket{} ? now : now + conditions.spread;
        entry.next_copy = entry.frame.robust ? now + last_repeat_after : never;
    }
}

std::vector<OutgoingFrame> Outbox::abandon() {
    std::vector<OutgoingFrame> frames;
    for (Entry& entry : std::exchange(entries_, {})) {
        if (!entry.aired) {
            frames.push_back(std::move(entry.frame));
        }
    }
    return frames;
}

Instant Outbox::due(const Entry& entry) const {
    return is_paced(entry.frame) ? std::max(entry.next_copy, paced_until_) : entry.next_copy;
}

Instant Outbox::next_deadline() const {
    Instant next = never;
    for (const Entry& entry : entries_) {
        next = std::min({next, due(entry), entry.airs});
    }
    return next;
}

}  // namespace talkaround::radio::lan
