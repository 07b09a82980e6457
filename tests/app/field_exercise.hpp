#pragma once

// Crews with their own clocks, played a stretch at a time, for the tests and figures of synchronisation.

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "app/sim/exercise.hpp"

namespace talkaround::app {

class FieldExercise {
public:
    explicit FieldExercise(std::uint64_t seed) : seed_(seed), random_(Random(seed).fork("field")) {}

    /// Scattered over a 100 m square whose corner is `east` metres away. Units are named by their number.
    void add_crew(std::size_t members, double east = 0) {
        const std::size_t group = scenario.groups.size();
        scenario.groups.push_back({.name = "group " + std::to_string(group)});
        while (members-- > 0) {
            const std::string name = std::to_string(scenario.units.size());
            scenario.units.push_back({.name = name,
                                      .app_id = "sip:" + name + "@local",
                                      .groups = {{group}},
                                      .position = {east + 100 * random_.uniform(), 100 * random_.uniform()},
                                      .clock_ppm = 10 * random_.uniform() - 5});
        }
    }

    /// The first use starts the exercise.
    Exercise& exercise() { return exercise_ ? *exercise_ : exercise_.emplace(scenario, seed_); }

    void run_for(Duration duration) {
        run_until([] { return false; }, duration);
    }

    /// How long it took, or `longest`.
    template <class Condition>
    Duration run_until(const Condition& holds, Duration longest) {
        const Instant start = exercise().now();
        while (exercise().now() - start < longest && !holds()) {
            std::ranges::copy(exercise().tick().events, std::back_inserter(events));
        }
        return exercise().now() - start;
    }

    void press(std::size_t unit) { exercise().perform(unit, action::Operate{command::Press{}}); }
    void release(std::size_t unit) { exercise().perform(unit, action::Operate{command::Release{}}); }
    void command(std::size_t unit, Command command) { exercise().perform(unit, action::Operate{std::move(command)}); }
    void send(std::size_t unit, MessageContent content) { command(unit, command::Send{{}, std::move(content)}); }
    void power(std::size_t unit, bool on) { exercise().perform(unit, action::Power{on}); }
    void block(std::size_t unit, std::size_t other, bool blocked = true) {
        exercise().perform(unit, action::Block{other, blocked});
    }

    /// Takes every unit to the square at the origin, from whichever it was put in.
    void gather() {
        for (std::size_t unit = 0; unit < scenario.units.size(); ++unit) {
            const radio::Position from = scenario.units[unit].position;
            exercise().perform(unit, action::Move{{std::fmod(from.east, 100), from.north}});
        }
    }

    /// In true time, from the start of one of `one`'s periods to the nearest start of one of `other`'s.
    radio::Seconds offset(std::size_t one, std::size_t other) {
        const radio::Seconds apart = phase(other) - phase(one);
        return radio::Seconds{std::remainder(apart.count(), radio::Beat::period.count())};
    }

    /// Whether all that are on could decode each other, as far as timing goes.
    bool aligned() {
        std::optional<std::size_t> first;
        for (std::size_t unit = 0; unit < scenario.units.size(); ++unit) {
            if (const radio::Timebase* timebase = exercise().timebase(unit)) {
                first = first.value_or(unit);
                if (!timebase->running() || abs(offset(*first, unit)) > -radio::earliest_arrival) {
                    return false;
                }
            }
        }
        return true;
    }

    /// A unit's latest event of a kind.
    template <class Kind>
    std::optional<Kind> last(std::size_t unit) const {
        const auto found = std::find_if(events.rbegin(), events.rend(), [&](const Event& event) {
            return event.as<Kind>() != nullptr && event.unit == scenario.units[unit].name;
        });
        return found == events.rend() ? std::nullopt : std::optional{*found->template as<Kind>()};
    }

    template <class Kind>
    std::vector<Kind> all(std::size_t unit) const {
        std::vector<Kind> found;
        for (const Event& event : events) {
            if (event.as<Kind>() != nullptr && event.unit == scenario.units[unit].name) {
                found.push_back(*event.as<Kind>());
            }
        }
        return found;
    }

    /// How long it takes a unit to have one more event of a kind, or `longest`.
    template <class Kind>
    Duration await(std::size_t unit, Duration longest) {
        std::size_t seen = events.size();
        return run_until(
            [&] {
                const auto fresh = std::span{events}.subspan(std::exchange(seen, events.size()));
                return std::ranges::any_of(fresh, [&](const Event& event) {
                    return event.as<Kind>() != nullptr && event.unit == scenario.units[unit].name;
                });
            },
            longest);
    }

    MessageContent some_file(std::size_t size) {
        Bytes bytes(size);
        std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(random_.next()); });
        return {MessageContent::Kind::file, std::make_shared<const Bytes>(std::move(bytes)), "plan.bin"};
    }

    /// Each of these units hears only the one before it and the one after.
    void chain(const std::vector<std::size_t>& units) {
        for (std::size_t one = 0; one < units.size(); ++one) {
            for (std::size_t other = one + 2; other < units.size(); ++other) {
                block(units[one], units[other]);
            }
        }
    }

    /// Those that the units which are on now name as their sources.
    std::set<std::string> sources() {
        std::set<std::string> names;
        for (std::size_t unit = 0; unit < scenario.units.size(); ++unit) {
            if (exercise().timebase(unit) != nullptr) {
                names.insert(last<event::Sync>(unit).value_or(event::Sync{}).source);
            }
        }
        return names;
    }

    radio::SyncCounters counters(std::size_t unit) { return exercise().counters(unit).link.sync; }

    /// A time within `spread`, to spread trials over the phases of periods and windows.
    Duration some_of(Duration spread) { return 1ms * random_.below(spread / 1ms); }

    Scenario scenario;
    std::vector<Event> events;

private:
    radio::Seconds phase(std::size_t unit) {
        const radio::Timebase& timebase = *exercise().timebase(unit);
        const radio::Subframe period = timebase.subframe_at(exercise().now()) / radio::sync_period * radio::sync_period;
        return exercise().ground().site().oscillator(unit).host_time(timebase.timing_of(period).start);
    }

    std::uint64_t seed_;
    Random random_;
    std::optional<Exercise> exercise_;
};

}  // namespace talkaround::app
