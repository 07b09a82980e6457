#include "radio/mac/mode2/announcer.hpp"

#include <algorithm>

namespace talkaround::radio {

Announcer::Announcer(const Pools& pools) {
    constexpr int late_subframes = 3;
    for (int resource = 0; resource < pools.control_resources(); ++resource) {
        const auto slots = pools.control_slots(resource);
        const int first = slots[0].offset - pools.control.first;
        if (slots[0].offset > pools.control.last - late_subframes) {
            late_.push_back(slots);
        } else if (first % 2 == 0 && slots[1].offset == slots[0].offset + 1 && slots[0].prb < slots[1].prb) {
            preempting_.push_back(slots);
        } else {
            early_.push_back(slots);
        }
    }
}

// Two who pre-empt may draw the same of their few resources, so the second announcement is an ordinary one.
bool Announcer::announce(const Sci& sci, Random& random) {
    const auto [priority, preempts] = entitlement_of(sci);
    const bool first = std::ranges::count(announcements_, sci, &Announcement::sci) == 0;
    return (preempts && first && announce_on(preempting_, sci, random)) ||
           announce_on(priority == PacketPriority::bulk ? late_ : early_, sci, random);
}

bool Announcer::announce_on(const Resources& resources, const Sci& sci, Random& random) {
    const auto taken = [&](ControlSlot slot) {
        return std::ranges::any_of(announcements_, [&](const auto& one) { return one.slot.offset == slot.offset; });
    };
    const auto is_free = [&](const auto& slots) { return std::ranges::none_of(slots, taken); };
    const auto choices = std::ranges::count_if(resources, is_free);
    auto skip = choices > 0 ? random.below(choices) : 0;
    for (const auto& slots : resources) {
        if (is_free(slots) && skip-- == 0) {
            announcements_.push_back({slots[0], sci});
            announcements_.push_back({slots[1], sci});
        }
    }
    return choices > 0;
}

void Announcer::commit(Subframe subframe, Phy& phy) const {
    for (const auto& [slot, sci] : announcements_) {
        if (slot.offset == offset_in_period(subframe)) {
            phy.transmit(subframe, ControlTransmission{sci, slot.prb});
        }
    }
}

}  // namespace talkaround::radio
