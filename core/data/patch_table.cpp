#include "core/data/patch_table.hpp"

#include <algorithm>

namespace talkaround {

void PatchTable::note(Layer2Id group, Layer2Id member, PatchUse use, Instant now) {
    const auto known = entries_.extract({group, member});
    if (use != (known ? known.mapped().use : PatchUse{})) {
        context_.tell(Address::group(group), event::Patch{context_.name_of(member), use});
    }
    if (use.is_up()) {
        entries_[{group, member}] = {use, member == context_.profile.self ? never : now + memory};
    }
}

void PatchTable::advance(Instant now) {
    while (next_deadline() <= now) {
        const auto [group, member] =
            std::ranges::min_element(entries_, {}, [](const auto& one) { return one.second.expires; })->first;
        note(group, member, {}, now);
    }
}

Instant PatchTable::next_deadline() const {
    Instant next = never;
    for (const auto& [key, entry] : entries_) {
        next = std::min(next, entry.expires);
    }
    return next;
}

std::vector<event::Patch> PatchTable::of(Layer2Id group) const {
    std::vector<event::Patch> patches;
    for (const auto& [key, entry] : entries_) {
        if (key.first == group) {
            patches.push_back({context_.name_of(key.second), entry.use});
        }
    }
    return patches;
}

}  // namespace talkaround
