// Generated incidents, judged against the link budget. Each fault is printed with its seed.

#include <benchmark/benchmark.h>

#include "incident_judge.hpp"

namespace talkaround::app {
namespace {

void incidents(benchmark::State& state) {
    constexpr std::uint64_t seeds = 100;
    IncidentVerdict verdict;
    while (state.KeepRunning()) {
        for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
            IncidentJudge::play(seed, state.range(0) == 1 ? radio::Access::reservation : radio::Access::mode2, 3min,
                                verdict);
        }
    }
    for (const std::string& fault : verdict.faults) {
        fmt::print(stderr, "{}\n", fault);
    }
    state.counters["listenings"] = verdict.listenings;
    state.counters["lost_half"] = verdict.lost_half;
    state.counters["lost_half_per_1000"] = 1000.0 * verdict.lost_half / verdict.listenings;
    state.counters["mayday_listenings"] = verdict.mayday_listenings;
    state.counters["maydays_lost_a_tenth"] = verdict.maydays_lost_a_tenth;
    state.counters["alerts"] = verdict.alerts;
    state.counters["alerts_late"] = verdict.alerts_late;
    state.counters["bursts"] = verdict.bursts;
    state.counters["false_warnings"] = verdict.false_warnings;
    state.counters["missed_warnings"] = verdict.missed_warnings;
}

BENCHMARK(incidents)->ArgName("reservation")->Arg(1)->Arg(0)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace talkaround::app
