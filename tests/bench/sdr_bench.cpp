#include <cstdlib>
#include <fstream>

#include "tests/bench/live_rig.hpp"
#include "tests/live/sdr_launch.hpp"

// Radios in processes of their own on the loopback driver, in real time.

namespace talkaround::rig {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

// Without what is shared, which is the driver's air and the libraries.
double resident_megabytes(const Child& process) {
    return megabytes_of(process, "RssAnon:");
}

struct Pair {
    Pair(const std::string& access, const std::string& bandwidth_mhz) : crew(sdr_settings(access, bandwidth_mhz)) {
        meet(ada, ben);
        // A radio that has just started searches more than it will later.
        std::this_thread::sleep_for(2s);
    }

    static void say(RadioProcess& talker) {
        talker.command("say " + clip("report"));
        talker.await("released");
        std::this_thread::sleep_for(300ms);
    }

    double sum(const std::string& figure) {
        return std::stod(ada.status().at("medium." + figure)) + std::stod(ben.status().at("medium." + figure));
    }

    LoopbackAir air{LoopbackAir::Clock::real_time};
    Crew crew;
    RadioProcess ada{crew, "ada", air.transmitting("ada")};
    RadioProcess ben{crew, "ben", air.transmitting("ben")};
};

void sdr_mouth_to_ear(benchmark::State& state, const std::string& access) {
    for ([[maybe_unused]] auto _ : state) {
        const LoopbackAir air{LoopbackAir::Clock::real_time};
        measure_mouth_to_ear(state, Crew(sdr_settings(access, "5")), air.transmitting("ada"), air.transmitting("ben"));
    }
}

// The whole process, and so the driver too, which makes noise and mixes the air where a real one converts samples.
void sdr_receive_load(benchmark::State& state, const std::string& access) {
    for ([[maybe_unused]] auto _ : state) {
        Pair pair(access, "10");
        Seconds spent{};
        Seconds passed{};
        for (int clips = 0; clips < 4; ++clips) {
            pair.ada.command("say " + clip("report"));
            pair.ben.await("talker_start");
            const Seconds before = processor_time(pair.ben);
            const Clock::time_point start = Clock::now();
            const Line end = pair.ben.await("talker_end");
            spent += processor_time(pair.ben) - before;
            passed += Clock::now() - start;
            state.counters["frames"] += std::stod(end.at("frames"));
            state.counters["frames_lost"] += std::stod(end.at("lost"));
            std::this_thread::sleep_for(300ms);
        }
        state.counters["core_percent"] = 100 * spent / passed;
    }
}

void sdr_late_bursts(benchmark::State& state) {
    const char* const wanted = std::getenv("TALKAROUND_SOAK_SECONDS");
    const Seconds length = wanted != nullptr ? Seconds{std::stod(wanted)} : 10min;
    for ([[maybe_unused]] auto _ : state) {
        Pair pair("reservation", "10");
        const Clock::time_point start = Clock::now();
        const auto exchange = [&] {
            Pair::say(pair.ada);
            Pair::say(pair.ben);
        };
        exchange();
        state.counters["first_mb"] = resident_megabytes(pair.ben);
        while (Clock::now() - start < length) {
            exchange();
        }
        state.counters["last_mb"] = resident_megabytes(pair.ben);
        const double late = pair.sum("late_bursts");
        state.counters["bursts"] = pair.sum("bursts_sent") + late;
        state.counters["late_percent"] = 100 * late / state.counters["bursts"];
        state.counters["gaps"] = pair.sum("gaps");
        state.counters["stalls"] = pair.sum("stalls");
        state.counters["real_time"] = pair.sum("real_time_priority") / 2;
    }
}

BENCHMARK_CAPTURE(sdr_mouth_to_ear, reservation, "reservation")->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(sdr_mouth_to_ear, mode2, "mode2")->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(sdr_receive_load, reservation, "reservation")->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(sdr_receive_load, mode2, "mode2")->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(sdr_late_bursts)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace talkaround::rig
