// The figures of the LAN link: whole radios in virtual time, and mouth to ear in real time.

#include <benchmark/benchmark.h>

#include "audio/sound_file.hpp"
#include "tests/audio/signals.hpp"
#include "tests/bench/live_rig.hpp"
#include "tests/live/lan_site.hpp"
#include "tests/radio/lan/fec_trial.hpp"
#include "tests/radio/lan/virtual_lan.hpp"

namespace talkaround::test {
namespace {

constexpr std::size_t crew_size = 5;
constexpr std::size_t ada = 0;
constexpr std::size_t ben = 1;
constexpr std::size_t chief = crew_size - 1;

// A trial in which the thing never happens counts as this.
constexpr Duration too_long = 2s;

Duration between(Instant from, Instant to) {
    return to == never ? too_long : to - from;
}

Duration idle_access(VirtualLan& lan) {
    lan.press(ada);
    lan.run_for(600ms);
    return between(lan[ada].first<event::Pressed>(), lan[ada].first<event::Granted>());
}

Duration overriding(VirtualLan& lan) {
    lan.press(ada);
    lan.run_for(1s);
    lan.press(chief);
    lan.run_for(1s);
    return between(lan[chief].first<event::Pressed>(),
                   std::max(lan[chief].first<event::Granted>(), lan[ada].first<event::Ceased>()));
}

Duration mouth_to_ear(VirtualLan& lan) {
    const Instant said = lan.now() + 600ms;
    lan.press(ada, audio::joined({audio::silence(600ms), audio::tone(200ms)}));
    lan.run_for(1200ms);
    const auto words = audio::words_in(lan[ben].heard);
    return between(said, words.empty() ? never : Instant{1ms * std::lround(words[0].start)});
}

Duration simultaneous_press(VirtualLan& lan) {
    return lan.press_together();
}

void lan_floor(benchmark::State& state, Duration (*measure)(VirtualLan&)) {
    constexpr std::size_t trials = 300;
    const Delivery delivery{static_cast<double>(state.range(0)) / 100, state.range(1) * power_saving};
    std::vector<double> times;
    double both_granted = 0;
    while (state.KeepRunning()) {
        for (std::uint64_t seed = 1; seed <= trials; ++seed) {
            VirtualLan lan(std::vector(crew_size, delivery), seed, true);
            lan.run_for(2s + lan.draw(1s));
            times.push_back(to_milliseconds(measure(lan)));
            both_granted +=
                std::max(lan[ada].first<event::Granted>(), lan[ben].first<event::Granted>()) != never ? 1 : 0;
        }
    }
    std::ranges::sort(times);
    state.counters["ms_median"] = times[trials / 2];
    state.counters["ms_p95"] = times[trials * 95 / 100];
    state.counters["ms_worst"] = times.back();
    if (measure == simultaneous_press) {
        state.counters["%both_granted"] = 100 * both_granted / trials;
    }
}

void lan_fec(benchmark::State& state) {
    constexpr int seeds = 5;
    audio::Sound speech;
    for (const char* name : {"radio-check", "report", "loud-and-clear", "water-on", "search-clear", "evacuate"}) {
        speech = audio::joined({speech, *audio::read_sound(rig::clip(name), 10s)});
    }
    while (state.KeepRunning()) {
        for (const bool fec : {false, true}) {
            double spoilt = 0;
            for (int seed = 1; seed <= seeds; ++seed) {
                spoilt += spoilt_share(speech, static_cast<double>(state.range(0)) / 100, fec, seed);
            }
            state.counters[fec ? "%spoilt_with" : "%spoilt_without"] = 100 * spoilt / seeds;
        }
    }
}

void lan_sound_cards(benchmark::State& state) {
    if (!rig::Host::allowed()) {
        return state.SkipWithError("this user may not make network namespaces");
    }
    const rig::LanSite site({});
    while (state.KeepRunning()) {
        rig::measure_mouth_to_ear(state, rig::Crew(), site[0].launch(), site[1].launch());
    }
}

void once(benchmark::internal::Benchmark* figure) {
    figure->Iterations(1)->Unit(benchmark::kSecond);
}

void on_each_link(benchmark::internal::Benchmark* figure) {
    figure->ArgNames({"loss", "clumps"})->ArgsProduct({{0, 20}, {0, 1}})->Apply(once);
}

BENCHMARK_CAPTURE(lan_floor, access, idle_access)->Apply(on_each_link);
BENCHMARK_CAPTURE(lan_floor, override, overriding)->Apply(on_each_link);
BENCHMARK_CAPTURE(lan_floor, mouth_to_ear, mouth_to_ear)->Apply(on_each_link);
BENCHMARK_CAPTURE(lan_floor, simultaneous_press, simultaneous_press)->Apply(on_each_link);
BENCHMARK(lan_fec)->ArgName("loss")->Arg(3)->Arg(10)->Arg(20)->Apply(once);
BENCHMARK(lan_sound_cards)->Apply(once);

}  // namespace
}  // namespace talkaround::test
