#pragma once

#include <vector>

#include "app/report/check.hpp"
#include "app/sim/scenario/scenario.hpp"

namespace talkaround::app {

/// Gathers the few events around a failure that bear on its unit: its own, and what moves the floors that it shares.
class Timeline {
public:
    static constexpr std::size_t most_before = 5;
    static constexpr std::size_t most_after = 8;
    static constexpr Duration reach = 5s;  ///< After the failure.

    /// Fills `failure.timeline`. Both arguments outlive it.
    Timeline(const Scenario& scenario, Failure& failure);

    /// In order of time.
    void observe(const Event& event);

    /// Whether no event from `now` on would be taken.
    bool complete(Instant now) const { return after_ == most_after || now > failure_->at + reach; }

private:
    bool bears_on_unit(const Event& event) const;

    Failure* failure_;
    std::vector<Audience> audiences_;
    std::size_t after_ = 0;
};

}  // namespace talkaround::app
