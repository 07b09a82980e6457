// The real program on an X server, on a LAN of its own, with sound devices.

#include "tests/bench/live_rig.hpp"
#include "tests/live/display.hpp"
#include "tests/live/lan_site.hpp"

namespace talkaround::rig {
namespace {
namespace app_bench {

// A window is mapped before anything is drawn in it, so this waits for Qt's own report of a frame.
double milliseconds_to_first_frame(const Words& command, Environment environment) {
    environment["QT_LOGGING_RULES"] = "qt.scenegraph.time.renderloop=true";
    const auto start = std::chrono::steady_clock::now();
    Child program(command, environment);
    eventually([&] { return program.output().find("Frame rendered") != std::string::npos; });
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

void app_window(benchmark::State& state) {
    if (!Host::allowed()) {
        return state.SkipWithError("it takes the right to make network namespaces");
    }
    for ([[maybe_unused]] auto _ : state) {
        const Display display;
        const LanSite site({});
        const Crew crew;
        SoundServer sound;
        sound.start();
        const Environment environment = display.with(sound.environment());
        Launch launch = site[0].launch();
        launch.options = {"--passphrase-file", crew / "ada.passphrase"};
        const Words radio = window_command(crew, "ada", launch);
        state.counters["start_screen_ms"] =
            milliseconds_to_first_frame({"sh", "-c", R"(exec "$0" 2>&1)", program()}, environment);
        state.counters["handset_ms"] = milliseconds_to_first_frame(radio, environment);

        RadioProcess ben(crew, "ben", site[1].launch());
        Child ada(radio, environment);
        display.focus(ada);
        std::this_thread::sleep_for(3s);
        ben.command("say " + clip("report"));
        ben.await("ceased");
        std::this_thread::sleep_for(3s);
        constexpr std::chrono::seconds watched{30};
        const auto before = processor_time(ada);
        std::this_thread::sleep_for(watched);
        state.counters["idle_core_percent"] = 100 * (processor_time(ada) - before) / watched;
        state.counters["peak_resident_mb"] = megabytes_of(ada, "VmHWM:");
    }
}

BENCHMARK(app_window)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace app_bench
}  // namespace
}  // namespace talkaround::rig
