#include "radio/sync/procedure/beacon_schedule.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/basic/random.hpp"

namespace talkaround::radio {
namespace {

// For each source that shares the timing. Where three in ten beacons are lost, ten in a row are once in 170,000.
constexpr int windows_of_patience = 10;

// In a crowd adverts are too rare to wait for. A radio polls before these run out, and so need not wait for ten.
constexpr Duration longest_until_lost = 5500ms;
constexpr Duration longest_patience = 6500ms;

// Members use one window in so many at the least.
constexpr std::size_t thinnest = 32;

// Sources that fall on one period in one window part in the next.
std::uint64_t lot_of(SyncId source, int number) {
    return Random(static_cast<std::uint64_t>(source)).fork(number / BeaconSchedule::window_periods).next();
}

}  // namespace

bool BeaconSchedule::is_turn(SyncId source, int hops, int number) {
    // The numbers end with a window of one period, which the source has.
    const std::uint64_t first = number == Beat::numbers - 1 ? 0 : lot_of(source, number) / thinnest;
    return std::cmp_equal((first + hops) % window_periods, number % window_periods);
}

void BeaconSchedule::note(SyncId source, Instant now) {
    auto entry = std::ranges::find(sources_, source, &Entry::source);
    if (entry == sources_.end()) {
        entry = sources_.size() < capacity ? sources_.emplace(entry)
                                           : std::ranges::min_element(sources_, {}, &Entry::heard);
    }
    *entry = {source, now};
}

void BeaconSchedule::forget_silent(Instant now) {
    std::erase_if(sources_, [oldest = now - memory()](const Entry& entry) { return entry.heard < oldest; });
}

Duration BeaconSchedule::overdue_after() const {
    return lost_after() * 3 / 5;
}

Duration BeaconSchedule::lost_after() const {
    return std::min(memory() / 2, longest_until_lost);
}

Duration BeaconSchedule::patience() const {
    return std::min(memory(), longest_patience);
}

Duration BeaconSchedule::memory() const {
    return std::max<int>(static_cast<int>(sources_.size()), 1) * windows_of_patience * window;
}

bool BeaconSchedule::sends(const Advert& advert, int number) const {
    if (advert.hops > Advert::most_hops || !is_turn(advert.source, advert.hops, number)) {
        return false;
    }
    if (advert.hops == 0) {
        // One window of each run, so that the sources together send about 2.5 beacons in a window and leave no long
        // gap.
        const int run = std::max((2 * static_cast<int>(sources_.size()) + 2) / 5, 1);
        const int this_window = number / window_periods;
        return Random(static_cast<std::uint64_t>(advert.source)).fork("run").fork(this_window / run).below(run) ==
               this_window % run;
    }
    // Powers of two, so that members who count the crowd differently still mostly send together.
    const std::size_t one_in = std::bit_ceil(std::max<std::size_t>(sources_.size(), 2) - 1);
    return lot_of(advert.source, number) % std::min(one_in, thinnest) == 0;
}

}  // namespace talkaround::radio
