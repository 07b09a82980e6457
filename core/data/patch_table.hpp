#pragma once

#include <map>
#include <vector>

#include "core/data/data_context.hpp"

namespace talkaround {

/// Which members, this radio among them, have a patch up on each group.
class PatchTable {
public:
    /// A patch is announced every few seconds. It is better shown for too long than not at all.
    static constexpr Duration memory = 1min;

    /// The context outlives it.
    explicit PatchTable(DataContext& context) : context_(context) {}

    /// What a member's announcement says, or what this radio does itself.
    void note(Layer2Id group, Layer2Id member, PatchUse use, Instant now);

    void advance(Instant now);
    Instant next_deadline() const;

    std::vector<event::Patch> of(Layer2Id group) const;

private:
    struct Entry {
        PatchUse use;
        Instant expires;
    };

    DataContext& context_;
    std::map<std::pair<Layer2Id, Layer2Id>, Entry> entries_;  ///< By group and member.
};

}  // namespace talkaround
