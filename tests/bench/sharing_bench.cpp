// Files beside voice under each scheme, files against distance, and speech through relays.

#include <benchmark/benchmark.h>

#include "sharing_trial.hpp"

namespace talkaround::app {
namespace {
namespace sharing_bench {

constexpr std::uint64_t trials = 5;
constexpr std::int64_t on_reservation = 4;

// The arguments are the scheme, or `on_reservation`, and the number of talking groups.
void sharing_mix(benchmark::State& state) {
    RadioPlan plan;
    if (state.range(0) != on_reservation) {
        plan = {.access = radio::Access::mode2, .sharing = static_cast<radio::Sharing>(state.range(0))};
    }
    while (state.KeepRunning()) {
        for (std::uint64_t seed = 1; seed <= trials; ++seed) {
            const SharingFigures figures = sharing_trial(plan, state.range(1), seed, 15s);
            state.counters["Mbit/s"] += figures.megabits / trials;
            state.counters["%voice_lost"] += 100 * figures.voice_lost / trials;
        }
    }
}

// The arguments are the MAC, the distance in metres of each hop, and the number of relays.
void file_rate(benchmark::State& state) {
    constexpr std::size_t size = 500'000;
    const auto last = static_cast<std::size_t>(state.range(2)) + 1;
    while (state.KeepRunning()) {
        for (std::uint64_t seed = 1; seed <= trials; ++seed) {
            FieldExercise field(seed);
            field.scenario.radio = {.access = static_cast<radio::Access>(state.range(0)),
                                    .bandwidth = radio::Bandwidth::mhz_10};
            field.add_crew(last + 1);
            std::vector<std::size_t> units;
            for (UnitPlan& unit : field.scenario.units) {
                unit.position = {static_cast<double>(state.range(1) * std::ssize(units)), 0};
                unit.relay = !units.empty() && units.size() < last;
                units.push_back(units.size());
            }
            field.chain(units);
            field.run_for(8s);
            field.command(0,
                          command::Send{Audience{Audience::Kind::peer, std::to_string(last)}, field.some_file(size)});
            state.counters["Mbit/s"] +=
                8e-3 * size / to_milliseconds(field.await<event::Received>(last, 10min)) / trials;
        }
    }
}

// The arguments are the MAC and the number of relays. One end talks, and after 3 s the other overrides it.
void relay_speech(benchmark::State& state) {
    constexpr std::size_t seeds = 100;
    const auto last = static_cast<std::size_t>(state.range(1)) + 1;
    std::vector<double> heard;
    std::vector<double> overridden;
    double frames = 0;
    double lost = 0;
    while (state.KeepRunning()) {
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            FieldExercise field(seed);
            field.scenario.radio.access = static_cast<radio::Access>(state.range(0));
            field.add_crew(last + 1);
            std::vector<std::size_t> units;
            for (UnitPlan& unit : field.scenario.units) {
                unit.relay = !units.empty() && units.size() < last;
                unit.rights.priority = units.size() == last ? 9 : 0;
                units.push_back(units.size());
            }
            field.chain(units);
            field.run_for(6s + field.some_of(1s));
            field.press(0);
            heard.push_back(to_milliseconds(field.await<event::TalkerStart>(last, 2s)));
            field.run_for(3s);
            field.press(last);
            overridden.push_back(to_milliseconds(field.await<event::Ceased>(0, 3s)));
            for (const event::TalkerEnd& end : field.all<event::TalkerEnd>(last)) {
                frames += end.frames + end.lost;
                lost += end.lost;
            }
        }
    }
    for (auto [name, times] : {std::pair{std::string{"heard"}, heard}, {"override", overridden}}) {
        std::ranges::sort(times);
        state.counters[name + "_median"] = times[seeds / 2];
        state.counters[name + "_p95"] = times[seeds * 95 / 100];
        state.counters[name + "_worst"] = times.back();
    }
    state.counters["%lost"] = 100 * lost / frames;
}

BENCHMARK(sharing_mix)
    ->ArgNames({"scheme", "groups"})
    ->ArgsProduct({{0, 1, 2, 3, on_reservation}, {0, 1, 4, 12, 24}})
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK(file_rate)
    ->ArgNames({"access", "metres", "relays"})
    ->ArgsProduct({{0, 1}, {100, 1000, 1500, 2000, 2800}, {0}})
    ->ArgsProduct({{0, 1}, {100}, {1, 2}})
    ->Iterations(1)
    ->Unit(benchmark::kSecond);
BENCHMARK(relay_speech)
    ->ArgNames({"access", "relays"})
    ->ArgsProduct({{0, 1}, {1, 2}})
    ->Iterations(1)
    ->Unit(benchmark::kSecond);

}  // namespace sharing_bench
}  // namespace
}  // namespace talkaround::app
