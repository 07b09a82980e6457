#include "radio/sync/procedure/beacon_schedule.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "radio/sync/timebase.hpp"

namespace talkaround::radio {
namespace {

constexpr int windows_of_patience = 10;
constexpr std::size_t thinnest = 16;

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
    std::erase_if(sources_, [oldest = now - patience()](const Entry& entry) { return entry.heard < oldest; });
}

Duration BeaconSchedule::patience() const {
    return std::max<int>(static_cast<int>(sources_.size()), 1) * windows_of_patience * window;
}

bool BeaconSchedule::sends(const Advert& advert, int number, Random& random) const {
    if (advert.hops > Advert::most_hops || !is_turn(advert.source, advert.hops, number)) {
        return false;
    }
    // Powers of two, so that members who count the crowd differently still mostly send together.
    const std::size_t one_in = std::bit_ceil(std::max<std::size_t>(sources_.size(), 2) - 1);
    if (advert.hops == 0) {
        return random.below(std::clamp<std::size_t>(one_in / 2, 1, thinnest)) == 0;
    }
    return lot_of(advert.source, number) % std::min(one_in, thinnest) == 0;
}

}  // namespace talkaround::radio
