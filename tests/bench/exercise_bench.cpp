// A host and a process for each trainee, all on this machine, on the loopback of a network namespace.

#include <deque>

#include "app/report/journal.hpp"
#include "tests/bench/live_rig.hpp"
#include "tests/live/lan_site.hpp"

namespace talkaround::rig {
namespace {
namespace exercise_bench {

constexpr int groups = 10;
constexpr int seats = 30;
constexpr int scripted = 50;
constexpr int rounds = 6;

// In each group a scripted unit and then a trainee talk in every 10 s.
std::string full_room() {
    std::string text = "duration = '10min'\n";
    for (int group = 0; group < groups; ++group) {
        text += fmt::format("[[group]]\nname = 'g{}'\n", group);
    }
    for (int unit = 0; unit < seats + scripted; ++unit) {
        text += fmt::format("[[unit]]\nname = 'u{}'\ngroups = ['g{}']\nseat = {}\nposition = [{}, {}]\n", unit,
                            unit % groups, unit < seats, unit % 9 * 30, unit / 9 * 30);
    }
    for (int turn = 0; turn < rounds * groups; ++turn) {
        text += fmt::format("[[step]]\nat = '{}s'\ndo = 'talk'\nunit = 'u{}'\nclip = 'report'\n", 5 + turn,
                            seats + turn % scripted);
    }
    return text;
}

void exercise_room(benchmark::State& state) {
    if (!Host::allowed()) {
        return state.SkipWithError("it takes the right to make network namespaces");
    }
    for ([[maybe_unused]] auto _ : state) {
        const Host machine;
        machine.run("ip link set lo up");
        const audio::TemporaryFolder folder;
        std::ofstream(folder / "room.toml") << full_room();
        const auto command = [&](const Words& arguments) {
            Words words = machine.launch().prefix;
            words.push_back(program());
            words.insert(words.end(), arguments.begin(), arguments.end());
            return words;
        };
        RadioProcess host(
            command({"exercise", folder / "room.toml", "--headless", "--paused", "--out", folder / "out"}));
        const std::string code = host.await("exercise").at("code");
        std::deque<RadioProcess> trainees;
        for (int seat = 0; seat < seats; ++seat) {
            trainees.emplace_back(
                command({"radio", "--medium", "exercise:127.0.0.1", "--code", code, "--headless", "--no-sound"}));
            host.await("seat");
        }
        host.command("resume");
        const auto start = std::chrono::steady_clock::now();
        const auto used_before = processor_time(host);
        for (int turn = 0; turn < rounds * groups + 10; ++turn) {
            std::this_thread::sleep_until(start + 10s + turn * 1s);
            turn < rounds* groups ? trainees[turn % seats].command("say " + clip("water-on")) : void();
            std::ranges::for_each(trainees, &Child::output);
            host.output();
        }
        const std::chrono::duration<double> passed = std::chrono::steady_clock::now() - start;
        const Line status = host.status();
        state.counters["times_real_time"] = std::stod(status.at("t_ms")) / 1000 / passed.count();
        state.counters["worst_lag_ms"] = std::stod(status.at("worst_lag_ms"));
        state.counters["host_core_percent"] = 100 * (processor_time(host) - used_before) / passed;
        state.counters["tablet_core_percent"] = 100 * processor_time(trainees.front()) / passed;
        host.command("end");
        host.wait();
        const auto log = app::read_journal(app::journal_in(folder / "out"));
        state.counters["presses"] = static_cast<double>(log->presses.size());
        state.counters["heard_whole"] = static_cast<double>(std::ranges::count_if(
            log->presses, [](const auto& press) { return press.verdict && press.verdict->misses.empty(); }));
    }
}

BENCHMARK(exercise_room)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace exercise_bench
}  // namespace
}  // namespace talkaround::rig
