#pragma once

#include <optional>
#include <span>
#include <vector>

#include "radio/mac/access.hpp"
#include "radio/mac/mode2/selection.hpp"

namespace talkaround::radio {

/// Who gives way to whom in the data pool, under each scheme: see docs/design/priority.md.
class SharingRules {
public:
    explicit SharingRules(Sharing scheme) : scheme_(scheme) {}

    /// Follows the load, once in each period in which there is something to send.
    void start_period(std::span<const Assignment> others, Period period, Random& random);

    /// Whether a stream may send in this period.
    bool admits(Entitlement own) const { return !defers(own.priority) || low_admitted_; }

    /// The subframes that belong to the other pool.
    TrpMask barred(Entitlement own) const;

    /// Those that will not make way, and so must be gone round.
    std::vector<Assignment> obstacles(Entitlement own, std::span<const Assignment> others) const;

    /// The subframes of this very period that a stream must leave to others.
    TrpMask silenced(const Sci& own, std::span<const Assignment> others, Period period) const;

    /// Where bulk goes in this period, if anywhere. Its subframes are its own on the whole of the pool, or else it
    /// has a subchannel like any other stream.
    std::optional<DataResource> room_for_bulk(PrbRange pool, int tag, bool under_way,
                                              std::span<const Assignment> others, Period period, Random& random) const;

private:
    bool gives_way(Entitlement own, Entitlement other) const;

    Sharing scheme_;
    double persistence_ = 0.5;
    bool low_admitted_ = true;
};

}  // namespace talkaround::radio
