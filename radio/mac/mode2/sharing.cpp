#include "radio/mac/mode2/sharing.hpp"

#include <algorithm>
#include <bit>

namespace talkaround::radio {
namespace {

constexpr TrpMask low_pool = 0b1100'0000;

// The chance of sending beside one stream of a high priority.
constexpr double persistence_under_load = 0.2;

bool is_fresh(const Assignment& other, Period period) {
    return other.confirmed + 1 >= period;
}

// A pattern has 1, 2, 4 or 8 subframes.
TrpMask largest_pattern(TrpMask free, Random& random) {
    while (!std::has_single_bit(static_cast<unsigned>(std::popcount(free)))) {
        free &= static_cast<TrpMask>(~(1U << random.below(8U)));
    }
    return free;
}

}  // namespace

void SharingRules::start_period(std::span<const Assignment> others, Period period, Random& random) {
    if (scheme_ == Sharing::persistence) {
        const auto load = std::ranges::count_if(others, [&](const Assignment& other) {
            return is_fresh(other, period) && !defers(entitlement_of(other.sci).priority);
        });
        persistence_ = (persistence_ + (load == 0 ? 1 : persistence_under_load / static_cast<double>(load))) / 2;
        low_admitted_ = random.chance(persistence_);
    }
}

TrpMask SharingRules::barred(Entitlement own) const {
    if (defers(own.priority)) {
        return scheme_ == Sharing::static_pools || scheme_ == Sharing::restricted ? static_cast<TrpMask>(~low_pool) : 0;
    }
    return scheme_ == Sharing::static_pools ? low_pool : 0;
}

bool SharingRules::gives_way(Entitlement own, Entitlement other) const {
    return (other.preempts && !own.preempts) ||
           (scheme_ == Sharing::defer && defers(own.priority) && other.outranks(own));
}

// One that pre-empts still goes round what it can. Bulk gives way to whatever its sender wants to hear. Speech that is
// strewn over every subframe would leave bulk nothing, so under deferral it keeps off the low pool's while that is
// free.
std::vector<Assignment> SharingRules::obstacles(Entitlement own, std::span<const Assignment> others) const {
    std::vector<Assignment> found;
    for (Assignment other : others) {
        const Entitlement theirs = entitlement_of(other.sci);
        const bool lesser = defers(theirs.priority) && own.outranks(theirs);
        if (!lesser || scheme_ != Sharing::defer) {
            other.process = lesser ? std::nullopt : other.process;
            found.push_back(other);
        } else if (theirs.priority == PacketPriority::bulk && !own.preempts) {
            found.push_back(
                {.sci = {.prbs = {0, prb_count(Bandwidth::mhz_20)}, .timing_advance = other.sci.timing_advance},
                 .mask = low_pool,
                 .confirmed = other.confirmed});
        }
    }
    return found;
}

TrpMask SharingRules::silenced(const Sci& own, std::span<const Assignment> others, Period period) const {
    const Entitlement ours = entitlement_of(own);
    TrpMask mask = 0;
    for (const Assignment& other : others) {
        const Entitlement theirs = entitlement_of(other.sci);
        const bool in_force =
            theirs.preempts || other.confirmed == period || (!defers(theirs.priority) && is_fresh(other, period));
        const bool collides = own.prbs.overlaps(other.sci.prbs) && gives_way(ours, theirs);
        const bool listens = other.process && defers(ours.priority) && theirs.outranks(ours);
        mask |= in_force && (collides || listens) ? other.mask : TrpMask{0};
    }
    return mask;
}

std::optional<DataResource> SharingRules::room_for_bulk(PrbRange pool, int tag, bool under_way,
                                                        std::span<const Assignment> others, Period period,
                                                        Random& random) const {
    constexpr Entitlement bulk{PacketPriority::bulk};
    if (!admits(bulk)) {
        return std::nullopt;
    }
    TrpMask taken = barred(bulk);
    TrpMask wanted = taken;
    for (const Assignment& other : others) {
        const Entitlement theirs = entitlement_of(other.sci);
        // Senders of bulk take turns, a round each. Of two who began together, the higher tag goes on.
        if (theirs.priority == PacketPriority::bulk && is_fresh(other, period) &&
            (!under_way || tag <= stream_tag(other.sci))) {
            return std::nullopt;
        }
        // A message is over in a period or two, and is given way to only then.
        if (!defers(theirs.priority)) {
            taken |= gives_way(bulk, theirs) || other.process ? other.mask : TrpMask{0};
            wanted |= other.process ? other.mask : TrpMask{0};
        }
    }
    if (const auto free = static_cast<TrpMask>(~taken); free != 0) {
        return DataResource{pool, largest_pattern(free, random)};
    }
    const DataResource narrow = select_resource(pool, others, wanted, random);
    return narrow.mask != 0 && clash(narrow, others) == 0 ? std::optional{narrow} : std::nullopt;
}

}  // namespace talkaround::radio
