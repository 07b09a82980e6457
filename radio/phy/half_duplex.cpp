#include "radio/phy/half_duplex.hpp"

#include <algorithm>

#include "radio/phy/numerology.hpp"

namespace talkaround::radio {
namespace {

// More than fit between the oldest sample that a radio reads and the newest that it has committed.
constexpr std::size_t bursts_remembered = 128;

}  // namespace

bool HalfDuplex::commit(Seconds start) {
    if (deaf_to(start)) {
        return false;
    }
    if (starts_.size() == bursts_remembered) {
        starts_.erase(starts_.begin());
    }
    starts_.insert(std::ranges::upper_bound(starts_, start), start);
    end_ = starts_.back() + burst_length;
    return true;
}

// Questions are about the recent past, so the search is from the back.
bool HalfDuplex::deaf_throughout(Seconds from, Seconds until) const {
    if (end_ <= until) {
        return false;
    }
    const auto latest =
        std::find_if(starts_.rbegin(), starts_.rend(), [&](Seconds own) { return own < from + burst_length; });
    return latest != starts_.rend() && *latest + burst_length > until;
}

bool HalfDuplex::sends_between(Seconds from, Seconds until) const {
    const auto first = std::ranges::upper_bound(starts_, from - burst_length);
    return first != starts_.end() && *first < until;
}

}  // namespace talkaround::radio
