#pragma once

#include <algorithm>
#include <chrono>
#include <ctime>
#include <utility>

#include "core/basic/time.hpp"

namespace talkaround::app {

/// Measures the time for which the machine is suspended, which std::chrono::steady_clock leaves out.
class SuspendWatch {
public:
    /// For how long it has been suspended since the last call, which is nearly always zero.
    Duration take() {
        const Duration total = total_suspended();
        if (total - counted_ < shortest) {
            return {};
        }
        return total - std::exchange(counted_, total);
    }

private:
    /// Less than this is the error of reading two clocks one after the other.
    static constexpr Duration shortest = 100ms;

    static std::chrono::nanoseconds read(clockid_t clock) {
        timespec time{};
        clock_gettime(clock, &time);
        return std::chrono::seconds{time.tv_sec} + std::chrono::nanoseconds{time.tv_nsec};
    }

    // In this order, a thread that is held up between the readings gets too little, and never too much.
    static Duration total_suspended() {
        const std::chrono::nanoseconds since_boot = read(CLOCK_BOOTTIME);
        return std::chrono::floor<Duration>(since_boot - read(CLOCK_MONOTONIC));
    }

    /// The larger of two readings, since either may be too little.
    Duration counted_ = std::max(total_suspended(), total_suspended());
};

}  // namespace talkaround::app
