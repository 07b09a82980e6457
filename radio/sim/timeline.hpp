#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "radio/sim/impairments.hpp"

namespace talkaround::radio {

/// The bursts of the last `time_kept`, in the order of their true `start`.
template <class Burst>
class Timeline {
public:
    void add(Burst burst) {
        // Dropping the old ones moves the rest, so it waits until there are several.
        constexpr auto slack = 8ms;
        if (!bursts_.empty() && bursts_.front().start < burst.start - time_kept - slack) {
            bursts_.erase(bursts_.begin(), first_from(burst.start - time_kept));
        }
        const auto place = std::ranges::upper_bound(bursts_, burst.start, {}, &Burst::start);
        bursts_.insert(place, std::move(burst));
    }

    void cancel(RadioIndex sender, Seconds from) {
        std::erase_if(bursts_, [&](const Burst& burst) { return burst.sender == sender && burst.start >= from; });
    }

    /// Those that start in [from, until). Valid until the next change.
    std::span<const Burst> between(Seconds from, Seconds until) const {
        const auto first = first_from(from);
        return {first, first == bursts_.end() || first->start >= until ? first : first_from(until)};
    }

    std::size_t size() const { return bursts_.size(); }

private:
    // Radios on one timing ask about nearly the same times, so the last answer for such a time mostly holds.
    auto first_from(Seconds time) const {
        constexpr double hints_per_second = 8000;
        const auto key = static_cast<std::int64_t>(time.count() * hints_per_second);
        std::size_t& hint = hints_.at(static_cast<std::size_t>(key) % hints_.size());
        if (hint > bursts_.size() || (hint > 0 && bursts_[hint - 1].start.count() >= time.count()) ||
            (hint < bursts_.size() && bursts_[hint].start.count() < time.count())) {
            hint = std::ranges::lower_bound(bursts_, time, {}, &Burst::start) - bursts_.begin();
        }
        return bursts_.begin() + hint;
    }

    std::vector<Burst> bursts_;
    mutable std::array<std::size_t, 128> hints_{};
};

}  // namespace talkaround::radio
