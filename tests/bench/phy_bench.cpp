#include <functional>
#include <memory>

#include <benchmark/benchmark.h>

#include "field.hpp"
#include "radio/mac/reservation/frame.hpp"
#include "radio/phy/simd/kernels.hpp"

// The `time_` benchmarks measure processor time. The others run once and give their figure as a counter.

namespace talkaround::radio::phy_bench {
namespace {

constexpr double target_error_rate = 0.1;
constexpr int trials_per_point = 600;
constexpr DataFormat voice{.prbs = {0, 6}, .mcs = 9, .destination = 77};

// From samples to bits, for one subframe.
void time_block(benchmark::State& state, Bandwidth bandwidth, int mcs, int prbs) {
    Rig rig(bandwidth);
    const DataCandidate candidate{0, {.prbs = {1, prbs}, .mcs = mcs}};
    rig.send(DataTransmission{candidate.format, random_block(candidate.format, rig.random)}, {.snr{20}});
    state.SetLabel(std::string(kernels().instruction_set));
    for ([[maybe_unused]] auto iteration : state) {
        if (rig.receiver.receive(rig.now++, {.data = {&candidate, 1}}).data.empty()) {
            state.SkipWithError("the block did not decode");
            break;
        }
    }
}

// The cost depends on which candidates the noise gets past the gate, so it goes through many subframes of it.
void time_noise(benchmark::State& state, Bandwidth bandwidth, bool control) {
    Rig rig(bandwidth);
    const auto everywhere = every_prb(bandwidth);
    const DataCandidate promised{0, voice};
    const Search search = control ? Search{.control = everywhere} : Search{.data = {&promised, 1}};
    for ([[maybe_unused]] auto iteration : state) {
        state.PauseTiming();
        rig.wait(1);
        state.ResumeTiming();
        benchmark::DoNotOptimize(rig.receiver.receive(rig.now, search));
    }
}

// Radios in a row on the loopback medium. The first one talks.
struct Crew {
    Crew(std::size_t size, double spacing, Bandwidth carrier = Bandwidth::mhz_5) : bandwidth(carrier) {
        for (std::size_t i = 0; i < size; ++i) {
            antennas.push_back(medium.attach(site.add({spacing * static_cast<double>(i), 0})));
            radios.push_back(std::make_unique<IqPhy>(bandwidth, *antennas.back()));
        }
    }

    // How many SCIs and blocks the crew decoded.
    std::size_t exchange(const std::optional<Transmission>& sent, const Search& search) {
        if (sent) {
            radios.front()->transmit(now, *sent);
        }
        std::size_t decoded = 0;
        for (const auto& radio : radios) {
            const Reception reception = radio->receive(now, search);
            decoded += reception.control.size() + reception.data.size();
        }
        ++now;
        return decoded;
    }

    std::size_t exchange_block(int repeats) {
        const Bytes block = random_block(voice, random);
        std::size_t decoded = 0;
        for (DataCandidate data{0, voice}; data.format.repeat < repeats; ++data.format.repeat) {
            decoded += exchange(DataTransmission{data.format, block}, {.data = {&data, 1}});
        }
        return decoded;
    }

    std::size_t exchange_sci(int transmissions) {
        std::size_t decoded = 0;
        for (int half = 0; half < transmissions; ++half) {
            for (ControlCandidate& candidate : control) {
                candidate.second = half == 1;
            }
            decoded += exchange(ControlTransmission{{.prbs = voice.prbs}, 5}, {.control = control});
        }
        return decoded;
    }

    Bandwidth bandwidth;
    Site site;
    LoopbackMedium medium{bandwidth, site, Random(1)};
    Random random{2};
    std::vector<ControlCandidate> control = every_prb(bandwidth);
    std::vector<std::unique_ptr<Device>> antennas;
    std::vector<std::unique_ptr<IqPhy>> radios;
    Subframe now = 0;
};

// One 40 ms period of four radios, medium included: seven control subframes and twelve of data.
void time_crew_period(benchmark::State& state) {
    Crew crew(4, 50);
    for ([[maybe_unused]] auto iteration : state) {
        crew.exchange_sci(2);
        for (int i = 0; i < 5; ++i) {
            crew.exchange(std::nullopt, {.control = crew.control});
        }
        for (int i = 0; i < 3; ++i) {
            crew.exchange_block(repeats_per_block);
        }
    }
}

enum class Job : std::uint8_t { speech, control, sensing };

// One subframe of the reservation frame for four radios, medium included. One of them talks in one slot of the three.
void time_reservation_subframe(benchmark::State& state, Job job) {
    Crew crew(4, 50, static_cast<Bandwidth>(state.range(0)));
    const FramePlan plan({0, prb_count(crew.bandwidth)});
    constexpr std::array<std::uint8_t, 2> unit_and_group{5, voice.destination};
    const Bytes block = random_block(voice, crew.random);
    std::size_t decoded = 0;
    for ([[maybe_unused]] auto iteration : state) {
        if (job == Job::speech) {
            const auto repeat = static_cast<int>(crew.now % repeats_per_block);
            std::optional<Transmission> sent;
            if (crew.now / repeats_per_block % slot_count == 0) {
                sent = DataTransmission{plan.data_format(0, voice.destination, BlockSize::usual, repeat), block};
            }
            decoded += crew.exchange(sent, {.blind = plan.data_search(unit_and_group, repeat)});
        } else if (job == Job::control) {
            crew.exchange(std::nullopt, {.blind = plan.control_search(ControlKind::response)});
        } else {
            crew.radios[1]->transmit(crew.now, Signal{0});
            crew.radios[2]->transmit(crew.now, Signal{1});
            for (const auto& radio : crew.radios) {
                benchmark::DoNotOptimize(radio->sense(crew.now, {.signals = plan.prbs_of(0)}));
            }
            ++crew.now;
        }
    }
    if (job == Job::speech && decoded == 0) {
        state.SkipWithError("no block decoded");
    }
}

// One search of a span around a synchronisation subframe with one source in it, the medium's work included.
void time_beacon_search(benchmark::State& state, Bandwidth bandwidth, Seconds span, std::optional<double> frequency) {
    Field field(Kind::iq, {}, bandwidth);
    const RadioIndex source = field.add(100, {.error = 1e-6});
    for ([[maybe_unused]] auto iteration : state) {
        state.PauseTiming();
        const Seconds start = 1ms * (field.now += sync_period);
        field.radio(source).send_beacon({reading_at(field.site.oscillator(source), start)}, {200});
        state.ResumeTiming();
        if (field.radio(0).find_beacons({start - span / 2, start + span / 2, frequency}).size() != 1) {
            state.SkipWithError("the beacon was not found");
            break;
        }
    }
}

// The searches of one period by 200 model radios, of which some send one beacon: each tracks it and scans 5 ms.
void time_model_beacons(benchmark::State& state) {
    constexpr RadioIndex radios = 200;
    Field field(Kind::model, {}, Bandwidth::mhz_10);
    while (field.site.size() < radios) {
        field.add(static_cast<double>(field.site.size()));
    }
    for ([[maybe_unused]] auto iteration : state) {
        const Seconds start = 1ms * (field.now += sync_period);
        for (RadioIndex sender = 0; std::cmp_less(sender, state.range(0)); ++sender) {
            field.radio(sender).send_beacon({start}, {200});
        }
        for (RadioIndex radio = 0; radio < radios; ++radio) {
            benchmark::DoNotOptimize(field.radio(radio).find_beacons({start - 70us, start + 70us, 0}));
            benchmark::DoNotOptimize(field.radio(radio).find_beacons({start + 5ms, start + 10ms}));
        }
    }
}

// Bisects between a setting that works and one that does not.
double limit_between(double good, double bad, const std::function<bool(double)>& succeeds) {
    constexpr int halvings = 8;
    for (int i = 0; i < halvings; ++i) {
        const double middle = (good + bad) / 2;
        const double errors = failure_rate(trials_per_point, [&] { return succeeds(middle); });
        (errors <= target_error_rate ? good : bad) = middle;
    }
    return (good + bad) / 2;
}

void range(benchmark::State& state, std::size_t (Crew::*exchange)(int), int transmissions) {
    Crew pair(2, 0);
    for ([[maybe_unused]] auto iteration : state) {
        state.counters["metres"] = limit_between(1000, 5000, [&](double distance) {
            pair.site.place(1, {distance, 0});
            return (pair.*exchange)(transmissions) == 1;
        });
    }
}

void timed(benchmark::internal::Benchmark* entry) {
    entry->Unit(benchmark::kMicrosecond);
}

void on_5_and_10_mhz(benchmark::internal::Benchmark* entry) {
    entry->ArgName("prbs")->Arg(prb_count(Bandwidth::mhz_5))->Arg(prb_count(Bandwidth::mhz_10))->Apply(timed);
}

void once(benchmark::internal::Benchmark* entry) {
    entry->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(time_block, 5mhz_mcs10_4prb, Bandwidth::mhz_5, 10, 4)->Apply(timed);
BENCHMARK_CAPTURE(time_block, 10mhz_mcs16_48prb, Bandwidth::mhz_10, 16, 48)->Apply(timed);
BENCHMARK_CAPTURE(time_noise, 10mhz_blind_search, Bandwidth::mhz_10, true)->Apply(timed);
BENCHMARK_CAPTURE(time_noise, 5mhz_silent_sender, Bandwidth::mhz_5, false)->Apply(timed);
BENCHMARK(time_crew_period)->Apply(timed);
BENCHMARK_CAPTURE(time_reservation_subframe, voice, Job::speech)->Apply(on_5_and_10_mhz);
BENCHMARK_CAPTURE(time_reservation_subframe, control, Job::control)->Apply(on_5_and_10_mhz);
BENCHMARK_CAPTURE(time_reservation_subframe, sensing, Job::sensing)->Apply(on_5_and_10_mhz);
BENCHMARK_CAPTURE(time_beacon_search, 1_4mhz_tracking, Bandwidth::mhz_1_4, 140us, 0.0)->Apply(timed);
BENCHMARK_CAPTURE(time_beacon_search, 1_4mhz_140us, Bandwidth::mhz_1_4, 140us, {})->Apply(timed);
BENCHMARK_CAPTURE(time_beacon_search, 1_4mhz_5ms, Bandwidth::mhz_1_4, 5ms, {})->Apply(timed);
BENCHMARK_CAPTURE(time_beacon_search, 1_4mhz_40ms, Bandwidth::mhz_1_4, 40ms, {})->Apply(timed);
BENCHMARK_CAPTURE(time_beacon_search, 10mhz_tracking, Bandwidth::mhz_10, 140us, 0.0)->Apply(timed);
BENCHMARK_CAPTURE(time_beacon_search, 10mhz_140us, Bandwidth::mhz_10, 140us, {})->Apply(timed);
BENCHMARK_CAPTURE(time_beacon_search, 10mhz_5ms, Bandwidth::mhz_10, 5ms, {})->Apply(timed);
BENCHMARK_CAPTURE(time_beacon_search, 10mhz_40ms, Bandwidth::mhz_10, 40ms, {})->Apply(timed);
BENCHMARK(time_model_beacons)->Arg(10)->Arg(100)->Apply(timed);

BENCHMARK_CAPTURE(range, mcs9_6prb_one, &Crew::exchange_block, 1)->Apply(once);
BENCHMARK_CAPTURE(range, mcs9_6prb_two, &Crew::exchange_block, 2)->Apply(once);
BENCHMARK_CAPTURE(range, mcs9_6prb_four, &Crew::exchange_block, 4)->Apply(once);
BENCHMARK_CAPTURE(range, sci_one, &Crew::exchange_sci, 1)->Apply(once);
BENCHMARK_CAPTURE(range, sci_both, &Crew::exchange_sci, 2)->Apply(once);

}  // namespace
}  // namespace talkaround::radio::phy_bench
