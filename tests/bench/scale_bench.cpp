// What `talkaround run` costs, as a process on one core, as an incident grows in size and in length.

#include <fmt/core.h>
#include <sys/resource.h>

#include "core/basic/random.hpp"
#include "tests/bench/live_rig.hpp"

namespace talkaround::rig {
namespace {
namespace scale_bench {

struct Incident {
    const char* radio = "bandwidth_mhz = 10";
    int units = 200;  ///< At each site, in groups of ten.
    int sites = 1;    ///< Out of each other's reach.
    double side = 300;
    int seconds = 60;
};

// Each group talks for 4 s in every 8.
std::string scenario_of(const Incident& incident, const std::string& access) {
    constexpr double between_sites = 100'000;
    Random random(1);
    std::string text =
        fmt::format("duration = '{}s'\n[radio]\naccess = '{}'\n{}\n", incident.seconds, access, incident.radio);
    for (int group = 0; group < incident.sites * incident.units / 10; ++group) {
        const int site = group * 10 / incident.units;
        text += fmt::format("[[group]]\nname = 'g{}'\n", group);
        for (int member = 0; member < 10; ++member) {
            const double east = between_sites * site + incident.side * random.uniform();
            text += fmt::format("[[unit]]\nname = 'u{0}-{1}'\ngroups = ['g{0}']\nposition = [{2:.0f}, {3:.0f}]\n",
                                group, member, east, incident.side * random.uniform());
        }
        for (auto at = 2000 + random.below(4000); at + 4000 < 1000 * incident.seconds; at += 8000) {
            text += fmt::format("[[step]]\nat = '{}ms'\ndo = 'talk'\nunit = 'u{}-{}'\nfor = '4s'\n", at, group,
                                random.below(10));
        }
    }
    return text;
}

double seconds_of_children() {
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

void scale(benchmark::State& state, const Incident& incident) {
    for ([[maybe_unused]] auto _ : state) {
        const audio::TemporaryFolder folder;
        std::ofstream(folder / "incident.toml") << scenario_of(incident, state.range(0) == 1 ? "reservation" : "mode2");
        const double before = seconds_of_children();
        Child run({program(), "run", folder / "incident.toml", "--out", folder / "out"});
        double peak = 0;
        for (; run.running(); std::this_thread::sleep_for(10ms)) {
            run.output();
            peak = std::max(peak, megabytes_of(run, "VmHWM:"));
        }
        if (run.wait() != 0) {
            return state.SkipWithError(run.output().c_str());
        }
        const double spent = seconds_of_children() - before;
        state.counters["core_seconds"] = spent;
        state.counters["times_real_time"] = incident.seconds / spent;
        state.counters["peak_mb"] = peak;
    }
}

void on_both_macs(benchmark::internal::Benchmark* figure) {
    figure->ArgName("reservation")->Arg(1)->Arg(0)->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(scale, 10_units_iq, {.radio = "fidelity = 'iq'", .units = 10})->Apply(on_both_macs);
BENCHMARK_CAPTURE(scale, 200_units_one_place, {.side = 0})->Apply(on_both_macs);
BENCHMARK_CAPTURE(scale, 200_units_60s, {})->Apply(on_both_macs);
BENCHMARK_CAPTURE(scale, 200_units_600s, {.seconds = 600})->Apply(on_both_macs);
BENCHMARK_CAPTURE(scale, 200_units_12s, {.seconds = 12})->Apply(on_both_macs);
BENCHMARK_CAPTURE(scale, 2000_units_ten_sites, {.sites = 10, .seconds = 12})->Apply(on_both_macs);
BENCHMARK_CAPTURE(scale, 2000_units_one_site, {.units = 2000, .side = 950, .seconds = 12})->Apply(on_both_macs);

}  // namespace scale_bench
}  // namespace
}  // namespace talkaround::rig
