#pragma once

#include <map>
#include <set>
#include <vector>

#include "app/report/entry.hpp"
#include "app/sim/exercise.hpp"

namespace talkaround::app {

/// Fires an exercise's injects, on time or when the trainer says.
class Director {
public:
    /// Both outlive it.
    Director(Exercise& exercise, std::vector<Entry>& entries);

    /// In place of the earlier ones, by their places. Those that have been fired or skipped stay so.
    void plan(std::vector<Inject> injects);

    // These two do nothing to one that has been fired or skipped.
    void fire(std::size_t inject);
    void skip(std::size_t inject);

    /// Before each of the exercise's ticks.
    void play();

    /// A trainee does for themselves what the script would have their unit do.
    void set_seated(std::size_t unit, bool seated);

    /// Gives false for a press at a unit that is pressing already, or that is seated.
    bool perform(std::size_t unit, const Action& action);

private:
    bool must_wait(const Inject& inject) const;
    void begin(std::size_t place);
    void settle(std::size_t place, InjectOutcome outcome);

    Exercise& exercise_;
    std::vector<Entry>& entries_;
    std::vector<Inject> injects_;
    std::vector<bool> handled_;
    std::set<std::pair<Instant, std::size_t>> due_;
    std::multimap<Instant, Step> under_way_;
    std::set<std::size_t> pressing_;
    std::set<std::size_t> seated_;
};

}  // namespace talkaround::app
