#pragma once

#include <array>
#include <vector>

#include "core/basic/random.hpp"
#include "radio/mac/mode2/assignments.hpp"

namespace talkaround::radio {

/// Places one period's SCIs in the control pool. Bulk is announced in its last three subframes and all else begins in
/// the others, so a sender of bulk hears whatever it must give way to. A few early resources are kept for pre-emption.
class Announcer {
public:
    explicit Announcer(const Pools& pools);

    void start_period() { announcements_.clear(); }

    /// On a resource whose subframes are still free, if there is one. A second call says it again.
    bool announce(const Sci& sci, Random& random);

    /// How many resources have been used in this period.
    std::size_t count() const { return announcements_.size() / 2; }

    void commit(Subframe subframe, Phy& phy) const;

private:
    using Resources = std::vector<std::array<ControlSlot, 2>>;

    struct Announcement {
        ControlSlot slot;
        Sci sci;
    };

    bool announce_on(const Resources& resources, const Sci& sci, Random& random);

    Resources preempting_;
    Resources early_;
    Resources late_;
    std::vector<Announcement> announcements_;
};

}  // namespace talkaround::radio
