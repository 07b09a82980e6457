#pragma once

#include <algorithm>
#include <map>

#include "core/basic/time.hpp"

namespace talkaround {

/// Lets through one thing for each `cost` of time, and `at_once` after a rest.
class Throttle {
public:
    constexpr Throttle(Duration cost, int at_once) : cost_(cost), at_once_(at_once) {}

    bool admit(Instant now) {
        if (rested_ + cost_ > now + at_once_ * cost_) {
            return false;
        }
        rested_ = std::max(rested_, now) + cost_;
        return true;
    }

private:
    Duration cost_;
    int at_once_;
    Instant rested_;  ///< When all that was admitted will have been paid for.
};

/// Keeps news of one subject from being told more than once in 10 s. The subjects must be bounded.
template <class Subject>
class Reminders {
public:
    bool due(const Subject& subject, Instant now) {
        Instant& told = told_.try_emplace(subject, Instant::min()).first->second;
        const bool is_due = told < now - 10s;
        told = is_due ? now : told;
        return is_due;
    }

private:
    std::map<Subject, Instant> told_;
};

}  // namespace talkaround
