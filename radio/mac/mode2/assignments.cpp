#include "radio/mac/mode2/assignments.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace talkaround::radio {
namespace {

// The destination comes first, since it tells most apart.
bool is_same_place(const Sci& one, const Sci& other) {
    return one.destination == other.destination && one.prbs == other.prbs && one.trp == other.trp &&
           one.mcs == other.mcs;
}

}  // namespace

void Assignments::add(const DecodedControl& decoded, Period period) {
    const Sci& sci = decoded.sci;
    const auto mask = trp_mask(sci.trp);
    if (!mask) {
        return;
    }
    auto known = std::ranges::find_if(
        assignments_, [&](const Assignment& one) { return one.sci.destination == sci.destination && one.sci == sci; });
    if (known == assignments_.end()) {
        // The same stream in a new place, unless it has already been heard in this period.
        known = std::ranges::find_if(assignments_, [&](const Assignment& one) {
            return one.sci.destination == sci.destination && stream_tag(one.sci) == stream_tag(sci) &&
                   one.confirmed < period;
        });
    }
    if (known == assignments_.end()) {
        if (assignments_.size() == capacity) {
            assignments_.erase(std::ranges::min_element(assignments_, {}, [](const Assignment& one) {
                return std::tuple{one.process.has_value(), one.confirmed, one.snr};
            }));
        }
        known = assignments_.emplace(assignments_.end());
    }
    *known = {.sci = sci, .mask = *mask, .snr = decoded.snr, .confirmed = period, .process = known->process};
    if (!wanted_[sci.destination]) {
        known->process.reset();
    } else if (!known->process) {
        known->process = claim_process();
    }
    // One that has ended in this very place would decode the newcomer's blocks too, and so be held for ever.
    std::erase_if(assignments_,
                  [&](const Assignment& one) { return is_same_place(one.sci, sci) && one.confirmed < period; });
}

// A free soft buffer, or else that of the stream that has been quiet for longest.
std::optional<int> Assignments::claim_process() {
    std::bitset<processes> used;
    Assignment* quietest = nullptr;
    Period newest = 0;
    for (Assignment& assignment : assignments_) {
        newest = std::max(newest, assignment.confirmed);
        if (assignment.process) {
            used.set(*assignment.process);
            quietest = quietest == nullptr || assignment.confirmed < quietest->confirmed ? &assignment : quietest;
        }
    }
    for (std::size_t process = 0; process < processes; ++process) {
        if (!used[process]) {
            return static_cast<int>(process);
        }
    }
    return quietest->confirmed < newest ? std::exchange(quietest->process, std::nullopt) : std::nullopt;
}

const Assignment* Assignments::confirm(int process, Period period) {
    const auto assignment = std::ranges::find(assignments_, std::optional{process}, &Assignment::process);
    if (assignment == assignments_.end()) {
        return nullptr;
    }
    assignment->confirmed = period;
    return &*assignment;
}

void Assignments::forget_stale(Period period) {
    std::erase_if(assignments_, [&](const Assignment& one) {
        return period - one.confirmed > (entitlement_of(one.sci).preempts ? preemption_held_for : held_for);
    });
}

}  // namespace talkaround::radio
