#pragma once

// A long shift: two crews talk, write, raise alerts, move and restart, with loss. For the soak and its short test.

#include <array>
#include <map>

#include "app/runner/invariants.hpp"
#include "field_exercise.hpp"

namespace talkaround::app {

class Shift {
public:
    struct Tally {
        int presses = 0;
        int unanswered = 0;  ///< Presses that were released with no grant, refusal or place in the queue.
        int restarts = 0;
        double frames_owed = 0;  ///< To the units that never restart, by the lengths of permissions.
        double frames_heard = 0;
        int texts = 0;
        int texts_received = 0;
        int alerts = 0;
        int alerts_heard = 0;

        double share_heard() const { return frames_heard / frames_owed; }
    };

    Shift(radio::Access access, std::uint64_t seed) : field_(seed), random_(Random(seed).fork("shift")) {
        field_.scenario.radio = {.access = access, .conditions = {.loss = 0.1}};
        field_.add_crew(crew_size);
        field_.add_crew(crew_size);
        field_.run_for(10s);
    }

    /// It ends in silence, so that all that was begun has been counted.
    Tally work(Duration length) {
        const Instant start = field_.exercise().now();
        const Instant last = start + length - 1min;
        plan_talk(0, start, last);
        plan_talk(crew_size, start, last);
        plan_the_rest(start, last);
        while (field_.exercise().now() < start + length) {
            for (; !plan_.empty() && plan_.begin()->first <= field_.exercise().now(); plan_.erase(plan_.begin())) {
                field_.exercise().perform(plan_.begin()->second.first, plan_.begin()->second.second);
            }
            observe(field_.exercise().tick());
        }
        return std::exchange(tally_, {});
    }

    /// What happened in place of each invariant that was broken.
    std::vector<std::string> finish() {
        observe(field_.exercise().switch_off());
        std::vector<std::string> broken;
        for (const Check& check : invariants_.finish(field_.exercise().now())) {
            if (check.failure) {
                broken.push_back(check.failure->instead);
            }
        }
        return broken;
    }

private:
    static constexpr std::size_t crew_size = 4;
    static constexpr std::size_t units = 2 * crew_size;

    /// Half of each crew stays on, so that its counters wrap.
    static bool steady(std::size_t unit) { return unit % crew_size < 2; }

    // Between the percentiles of NIST's public-safety call logs. The two ends are our own, and the longest presses meet
    // the time limit.
    Duration press_length() {
        constexpr std::array<std::pair<double, double>, 8> seconds_at{
            {{0, 0.5}, {0.05, 1.8}, {0.25, 3.1}, {0.5, 3.9}, {0.75, 5.4}, {0.95, 10.6}, {0.99, 17.5}, {1, 70}}};
        const double drawn = random_.uniform();
        const auto* above = std::ranges::upper_bound(seconds_at, drawn, {}, &std::pair<double, double>::first);
        const auto [share, seconds] = *std::prev(above);
        return 1ms * std::lround(1000 * std::lerp(seconds, above->second, (drawn - share) / (above->first - share)));
    }

    void plan(Instant at, std::size_t unit, Action action) { plan_.emplace(at, std::pair{unit, std::move(action)}); }
    void order(Instant at, std::size_t unit, Command command) { plan(at, unit, action::Operate{std::move(command)}); }

    // In one turn of ten, a second member presses too: at once, or during the burst.
    void plan_talk(std::size_t first, Instant at, Instant last) {
        for (Duration length = press_length(); at + length < last; length = press_length()) {
            const std::size_t talker = random_.below(crew_size);
            order(at, first + talker, command::Press{});
            order(at + length, first + talker, command::Release{});
            if (random_.chance(0.1)) {
                const std::size_t rival = first + (talker + 1 + random_.below(crew_size - 1)) % crew_size;
                order(at + field_.some_of(random_.chance(0.5) ? 40ms : length), rival, command::Press{});
                order(at + length + 1s, rival, command::Release{});
            }
            at += length + 1100ms + field_.some_of(4s);
        }
    }

    void plan_the_rest(Instant start, Instant last) {
        for (Instant at = start; at < last; at += 15s) {
            const radio::Position to{800 * random_.uniform(), 800 * random_.uniform()};
            plan(at, random_.below(units), action::Move{to, 1min + field_.some_of(4min)});
            order(at, 0, command::Send{{}, MessageContent::of("Water on")});
            ++tally_.texts;
        }
        for (Instant at = start; at + 30s < last; at += 3min) {
            order(at, crew_size, command::RaiseAlert{});
            order(at + 20s, crew_size, command::CancelAlert{});
            ++tally_.alerts;
            const std::size_t unit = crew_size * random_.below(2) + 2 + random_.below(2);
            const Instant off = at + field_.some_of(10s);
            plan(off, unit, action::Power{false});
            plan(off + 1ms + field_.some_of(20s), unit, action::Power{true});
            ++tally_.restarts;
        }
    }

    void observe(const Exercise::Tick& tick) {
        for (const Event& event : tick.events) {
            invariants_.observe(event);
            count(event, std::stoul(event.unit));
        }
    }

    void count(const Event& event, std::size_t unit) {
        if (event.as<event::Pressed>() != nullptr) {
            ++tally_.presses;
            waiting_.at(unit) = true;
        } else if (event.as<event::Released>() != nullptr) {
            tally_.unanswered += std::exchange(waiting_.at(unit), false) && steady(unit) ? 1 : 0;
        } else if (event.as<event::Denied>() != nullptr || event.as<event::Queued>() != nullptr) {
            waiting_.at(unit) = false;
        } else if (event.as<event::Granted>() != nullptr) {
            waiting_.at(unit) = false;
            granted_.at(unit) = event.at;
        } else if (event.as<event::Ceased>() != nullptr) {
            const auto frames = (event.at - granted_.at(unit)) / voice_frame_duration;
            tally_.frames_owed += static_cast<double>(frames * (steady(unit) ? 1 : 2));
        } else if (const auto* end = event.as<event::TalkerEnd>(); end != nullptr && steady(unit)) {
            tally_.frames_heard += end->frames;
        }
        tally_.texts_received += event.as<event::Received>() != nullptr && unit == 1 ? 1 : 0;
        tally_.alerts_heard += event.as<event::Alert>() != nullptr && unit == crew_size + 1 ? 1 : 0;
    }

    FieldExercise field_;
    Random random_;
    Invariants invariants_{field_.scenario};
    std::multimap<Instant, std::pair<std::size_t, Action>> plan_;
    std::array<bool, units> waiting_{};
    std::array<Instant, units> granted_{};
    Tally tally_;
};

}  // namespace talkaround::app
