#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "radio/sim/site.hpp"
#include "radio/sim/timeline.hpp"

namespace talkaround::radio {

/// A timeline for each square of the ground, with the bursts that may reach it. Sites that are out of each other's
/// reach so cost each other nothing.
template <class Burst>
class Districts {
public:
    Districts() = default;
    Districts(const Districts&) = delete;
    Districts& operator=(const Districts&) = delete;

    void add(Position from, Burst burst) {
        const auto [west, south] = square_of({from.east - reach, from.north - reach});
        const auto [east, north] = square_of({from.east + reach, from.north + reach});
        for (long column = west; column <= east; ++column) {
            for (long row = south; row <= north; ++row) {
                if (column != east || row != north) {
                    timelines_[{column, row}].add(burst);
                }
            }
        }
        timelines_[{east, north}].add(std::move(burst));
    }

    const Timeline<Burst>& around(Position place) const {
        if (std::max(std::abs(place.east), std::abs(place.north)) < side / 2) {
            return *middle_;
        }
        const auto found = timelines_.find(square_of(place));
        return found != timelines_.end() ? found->second : silence_;
    }

    void cancel(RadioIndex sender, Seconds from) {
        for (auto& [square, timeline] : timelines_) {
            timeline.cancel(sender, from);
        }
    }

    std::size_t size() const {
        std::size_t bursts = 0;
        for (const auto& [square, timeline] : timelines_) {
            bursts += timeline.size();
        }
        return bursts;
    }

private:
    using Square = std::pair<long, long>;

    // In metres. Most sites lie well within the middle square, and their bursts go into no other.
    static constexpr double reach = longest_path.count() * speed_of_light;
    static constexpr double side = 50'000;

    static Square square_of(Position place) {
        return {std::lround(place.east / side), std::lround(place.north / side)};
    }

    std::map<Square, Timeline<Burst>> timelines_;
    Timeline<Burst> silence_;
    const Timeline<Burst>* middle_ = &timelines_[{}];
};

}  // namespace talkaround::radio
