#include "radio/sync/procedure/beacon_search_plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "radio/phy/contract.hpp"
#include "radio/sync/procedure/timing_advance.hpp"

namespace talkaround::radio {
namespace {

// More than the delay over several hops, and less than a guard symbol.
constexpr Seconds aligned_time{70e-6};
constexpr double aligned_frequency = 3000;  // Hz
constexpr double close_frequency = 600;

constexpr int slices = 4;
constexpr Seconds slice_length = Beat::period / slices;
constexpr int periods_aimed = 25;
constexpr double window_width = 2 * BeaconSearch::window_reach;

// How far past the start of our own period a watch reaches.
constexpr Seconds reach{5e-3};
static_assert(reach + BeaconSearch::latency < std::chrono::milliseconds{BeaconSearchPlan::watch_offset});

bool is_within(const Beat& own, const Beat& other, Seconds time, double frequency) {
    return abs(lag_of(other, own)) <= time && std::abs(other.timing.frequency - own.timing.frequency) <= frequency;
}

}  // namespace

Seconds lag_of(const Beat& other, const Beat& own) {
    return other.nearest(own.timing.start).timing.start - own.timing.start;
}

bool is_aligned(const Beat& own, const Beat& other) {
    return is_within(own, other, aligned_time, aligned_frequency);
}

bool is_close(const Beat& own, const Beat& other) {
    return is_within(own, other, -earliest_arrival, close_frequency);
}

bool decodes(const Beat& own, const Beat& other) {
    constexpr Duration measuring_error = 1us;
    constexpr double harmless_frequency = 800;  // Hz: see docs/design/physical-layer.md.
    const Seconds lag = lag_of(other, own);
    return lag >= earliest_arrival + measuring_error && lag <= latest_arrival - measuring_error &&
           std::abs(other.timing.frequency - own.timing.frequency) <= harmless_frequency;
}

BeaconSearchPlan::BeaconSearchPlan(Phy& phy, double frequency_reach, Random random, Seconds now)
    : phy_(phy),
      outer_windows_(static_cast<int>(std::ceil(frequency_reach / window_width - 0.5))),
      random_(random),
      searched_(now),
      slice_(static_cast<int>(random_.below(slices))) {}

// The middle of the window that holds it.
double BeaconSearchPlan::window_of(double frequency) const {
    return window_width * std::clamp<double>(std::round(frequency / window_width), -outer_windows_, outer_windows_);
}

// Each turn gives the next of the windows that are not the span's.
void BeaconSearchPlan::search_another_window(BeaconSearch span, std::int64_t turn, std::vector<Sighting>& sightings) {
    if (outer_windows_ == 0) {
        return;
    }
    const double centre =
        window_width * static_cast<double>(turn % (std::int64_t{2} * outer_windows_) - outer_windows_);
    span.centre = centre < span.centre ? centre : centre + window_width;
    for (const Sighting& sighting : phy_.find_beacons(span)) {
        // One on the border of two windows is found in both.
        if (!is_among(sightings, sighting.beacon.slss_id, sighting.timing.start)) {
            sightings.push_back(sighting);
        }
    }
}

std::vector<Sighting> BeaconSearchPlan::search(Seconds now) {
    const Seconds until = now - BeaconSearch::latency;
    if (until <= searched_) {
        return {};
    }
    const BeaconSearch span{std::max(std::exchange(searched_, until), now - BeaconSearch::memory), until};
    std::vector<Sighting> sightings = phy_.find_beacons(span);
    search_another_window(span, std::abs(static_cast<std::int64_t>(until / Beat::period)), sightings);
    return sightings;
}

std::vector<Sighting> BeaconSearchPlan::watch(const Beat& own, bool wholly) {
    const Seconds oldest = own.timing.start + reach - Beat::period;
    slice_ = (slice_ + 1) % slices;
    BeaconSearch wide = wholly ? BeaconSearch{oldest, oldest + Beat::period}
                               : BeaconSearch{oldest + slice_ * slice_length, oldest + (slice_ + 1) * slice_length};
    wide.centre = window_of(own.timing.frequency);
    std::vector<Sighting> sightings = phy_.find_beacons(wide);
    // At random, so as not to keep step with the periods in which somebody is silent.
    if (wholly || random_.below(2) == 0) {
        search_another_window(wide, static_cast<std::uint32_t>(random_.next()), sightings);
    }
    const auto look_at = [&](Seconds time, std::optional<double> frequency, double centre = 0) {
        if (time < wide.from || time >= wide.until || (!frequency && centre != wide.centre)) {
            std::ranges::copy(phy_.find_beacons({time - aligned_time, time + aligned_time, frequency, centre}),
                              std::back_inserter(sightings));
        }
    };
    look_at(own.timing.start, own.timing.frequency);
    if (own.number % 2 == 0) {
        look_at(own.timing.after(TimingAdvance::ranging_offset - sync_period).start, own.timing.frequency);
    }
    if (aims_left_ > 0) {
        --aims_left_;
        if (!is_aligned(own, aim_)) {
            look_at(aim_.next(oldest).timing.start, std::nullopt, window_of(aim_.timing.frequency));
        }
    }
    return sightings;
}

void BeaconSearchPlan::aim(const Beat& beat) {
    aim_ = beat;
    aims_left_ = periods_aimed;
}

}  // namespace talkaround::radio
