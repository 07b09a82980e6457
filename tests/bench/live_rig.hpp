#pragma once

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>

#include <benchmark/benchmark.h>

#include "audio/format.hpp"
#include "tests/live/radio_process.hpp"
#include "tests/live/sound_server.hpp"

namespace talkaround::rig {

inline std::chrono::duration<double> processor_time(const Child& process) {
    clockid_t clock{};
    timespec time{};
    clock_getcpuclockid(process.id(), &clock);
    clock_gettime(clock, &time);
    return std::chrono::seconds{time.tv_sec} + std::chrono::nanoseconds{time.tv_nsec};
}

/// By its heading in the process's status.
inline double megabytes_of(const Child& process, const std::string& heading) {
    std::ifstream status("/proc/" + std::to_string(process.id()) + "/status");
    double kilobytes = 0;
    for (std::string word; status >> word;) {
        if (word == heading) {
            status >> kilobytes;
        }
    }
    return kilobytes / 1024;
}

/// Two radios with PortAudio devices, and beeps from the talker's microphone to the listener's speaker. Both ends are
/// tapped in the same way at the sound server, so the delay of measuring cancels out.
inline void measure_mouth_to_ear(benchmark::State& state, const Crew& crew, Launch talking, Launch listening) {
    constexpr int beeps = 30;
    constexpr std::size_t rate = audio::card_rate;
    // PortAudio 19.6 aborts if ALSA has no device named "default".
    SoundServer server({"mouth", "ear", "default"});
    server.start();
    talking.options.insert(talking.options.end(), {"--microphone", "mouth", "--speaker", "default"});
    listening.options.insert(listening.options.end(), {"--microphone", "default", "--speaker", "ear"});
    for (Launch* launch : {&talking, &listening}) {
        std::erase(launch->options, "--no-sound");
        launch->environment.merge(server.environment());
    }
    RadioProcess talker(crew, "ada", talking);
    RadioProcess listener(crew, "ben", listening);
    eventually([&] {
        const Line at_talker = talker.status();
        return at_talker.at("medium.state") == "up" && at_talker.at("microphone.state") == "live" &&
               listener.status().at("speaker.state") == "live";
    });
    std::this_thread::sleep_for(3s);

    std::vector<float> sound(beeps * rate);
    for (std::size_t at = 0; at < sound.size(); ++at) {
        const double phase = 2 * std::numbers::pi * 600 * static_cast<double>(at) / rate;
        sound[at] = at % rate > rate * 4 / 5 ? static_cast<float>(0.4 * std::sin(phase)) : 0.0F;
    }
    std::ofstream(crew / "beeps.raw").write(reinterpret_cast<const char*>(sound.data()), std::ssize(sound) * 4);
    const std::string format = " --raw --format=float32le --rate=48000 --channels=1 --latency-msec=10 ";
    talker.command("press");
    talker.await("granted");
    Child player({"sh", "-c", "exec pacat -d sink_mouth" + format + "<" + crew / "beeps.raw"}, server.environment());
    const std::array<std::string, 2> ends{"mouth", "ear"};
    std::array<std::optional<Child>, 2> taps;
    for (std::size_t end = 0; end < 2; ++end) {
        taps[end].emplace(Words{"sh", "-c", "exec parec -d sink_" + ends[end] + ".monitor" + format},
                          server.environment());
    }

    using Clock = std::chrono::steady_clock;
    std::array<std::size_t, 2> read{};
    std::array<std::size_t, 2> last_loud{};
    Clock::time_point said;
    std::vector<double> delays;
    for (; player.running(); std::this_thread::sleep_for(500us)) {
        for (std::size_t end = 0; end < 2; ++end) {
            const std::string& bytes = taps[end]->output();
            const Clock::time_point now = Clock::now();
            for (const std::size_t count = bytes.size() / 4; read[end] < count; ++read[end]) {
                float sample = 0;
                std::memcpy(&sample, &bytes[4 * read[end]], 4);
                if (std::abs(sample) > 0.1F && read[end] - std::exchange(last_loud[end], read[end]) > rate / 2) {
                    const Clock::time_point onset = now - audio::duration_of((count - read[end]) / 3);
                    end == 0 ? void(said = onset)
                             : delays.push_back(std::chrono::duration<double, std::milli>(onset - said).count());
                }
            }
        }
    }
    if (delays.size() < beeps / 2) {
        return state.SkipWithError("too few beeps came through");
    }
    std::ranges::sort(delays);
    state.counters["beeps"] = static_cast<double>(delays.size());
    state.counters["median_ms"] = delays[delays.size() / 2];
    state.counters["worst_ms"] = delays.back();
}

}  // namespace talkaround::rig
