#include "radio/sync/procedure/beacon_search_plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace talkaround::radio {
namespace {

// More than the delay over several hops, and less than a guard symbol.
constexpr Seconds aligned_time{70e-6};
constexpr double aligned_frequency = 3000;  // Hz
constexpr double close_frequency = 600;

constexpr int slices = 4;
constexpr Seconds slice_length = Beat::period / slices;
constexpr int periods_aimed = 25;

// How far past the start of our own period a watch reaches.
constexpr Seconds reach{5e-3};
static_assert(reach + BeaconSearch::latency < std::chrono::milliseconds{BeaconSearchPlan::watch_offset});

bool is_within(const Beat& own, const Beat& other, Seconds time, double frequency) {
    return abs(other.nearest(own.timing.start).timing.start - own.timing.start) <= time &&
           std::abs(other.timing.frequency - own.timing.frequency) <= frequency;
}

}  // namespace

bool is_aligned(const Beat& own, const Beat& other) {
    return is_within(own, other, aligned_time, aligned_frequency);
}

bool is_close(const Beat& own, const Beat& other) {
    return is_within(own, other, -earliest_arrival, close_frequency);
}

BeaconSearchPlan::BeaconSearchPlan(Phy& phy, Random random, Seconds now)
    : phy_(phy), searched_(now), slice_(random.below(slices)) {}

std::vector<Sighting> BeaconSearchPlan::search(Seconds now) {
    const Seconds until = now - BeaconSearch::latency;
    if (until <= searched_) {
        return {};
    }
    return phy_.find_beacons({std::max(std::exchange(searched_, until), now - BeaconSearch::memory), until});
}

std::vector<Sighting> BeaconSearchPlan::watch(const Beat& own, bool wholly) {
    const Seconds oldest = own.timing.start + reach - Beat::period;
    slice_ = (slice_ + 1) % slices;
    const BeaconSearch wide = wholly
                                  ? BeaconSearch{oldest, oldest + Beat::period}
                                  : BeaconSearch{oldest + slice_ * slice_length, oldest + (slice_ + 1) * slice_length};
    std::vector<Sighting> sightings = phy_.find_beacons(wide);
    const auto look_at = [&](Seconds time, std::optional<double> frequency) {
        if (time < wide.from || time >= wide.until) {
            std::ranges::copy(phy_.find_beacons({time - aligned_time, time + aligned_time, frequency}),
                              std::back_inserter(sightings));
        }
    };
    look_at(own.timing.start, own.timing.frequency);
    if (aims_left_ > 0) {
        --aims_left_;
        if (!is_aligned(own, aim_)) {
            look_at(aim_.next(oldest).timing.start, std::nullopt);
        }
    }
    return sightings;
}

void BeaconSearchPlan::aim(const Beat& beat) {
    aim_ = beat;
    aims_left_ = periods_aimed;
}

}  // namespace talkaround::radio
