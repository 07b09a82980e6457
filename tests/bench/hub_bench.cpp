// The figures of the hub, with Chromium on hosts of their own, in real time.

#include <benchmark/benchmark.h>

#include "audio/sound_file.hpp"
#include "tests/audio/signals.hpp"
#include "tests/web/hub_site.hpp"

namespace talkaround::rig {
namespace {

constexpr int crowd = 30;

// Thirty sockets that say what a page says. One talks for five seconds at a time, and the next takes over.
constexpr const char* crowd_script = R"((async () => {
    const ask = (socket, method, params = {}) => socket.send(JSON.stringify({method, params}));
    const first = (method, params, awaited) => new Promise(done => {
        const socket = new WebSocket(`wss://${location.host}/radio`);
        socket.onopen = () => {
            ask(socket, method, params);
            if (method === "hello") setInterval(() => socket.send(new ArrayBuffer(0)), 200);
        };
        socket.onclose = () => done();
        socket.onmessage = ({data}) => {
            if (typeof data !== "string") ++window.blocks;
            else if (JSON.parse(data).method === awaited) done([socket, JSON.parse(data).params]);
        };
    });
    window.blocks = 0;
    const sockets = [];
    for (const code of codes) {
        const [pairing, token] = await first("pair", {code}, "paired");
        await new Promise(done => { pairing.onclose = done; pairing.close(); });
        const [socket] = await first("hello", token, "state");
        ask(socket, "devices", {microphone: true, speaker: true});
        sockets.push(socket);
    }
    const frame = Int16Array.from({length: 320}, (_, at) => 8000 * Math.sin(at * Math.PI / 16));
    let turn = 0;
    const talker = () => sockets[turn % sockets.length];
    ask(talker(), "press");
    // So many messages hold up the page's timers.
    let due = performance.now();
    const speak = () => { for (; due < performance.now(); due += 20) talker().send(frame); };
    setInterval(speak, 20);
    sockets.forEach(socket => socket.addEventListener("message", speak));
    setInterval(() => { ask(talker(), "release"); ++turn; setTimeout(() => ask(talker(), "press"), 400); }, 5000);
})())";

double processor_seconds(const Child& process) {
    clockid_t clock{};
    timespec used{};
    clock_getcpuclockid(process.id(), &clock);
    clock_gettime(clock, &used);
    return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) / 1e9;
}

void hub_mouth_to_ear(benchmark::State& state) {
    HubSite site(3);
    audio::WavWriter file(site.crew / "beeps.wav");
    file.write(audio::joined({audio::tone(150ms), audio::silence(860ms)}));
    file.close();
    Browser talker(site.lan[1], site.crew / "beeps.wav");
    Browser listener(site.lan[2], site.crew / "beeps.wav");
    talker.join(site.hub->link_for("served1"));
    listener.join(site.hub->link_for("served2"));
    std::optional<Browser> stalled;
    if (state.range(0) == 1) {
        stalled.emplace(site.lan[2], "").join(site.hub->link_for("served3"));
    }
    talker.await("card", "Ready");
    talker.touch("ptt");
    // The first seconds catch up with what was said before the grant.
    std::this_thread::sleep_for(4s);
    talker.evaluate("onsets.microphone = []");
    if (stalled) {
        stalled->signal(SIGSTOP);
    }
    while (state.KeepRunning()) {
        std::this_thread::sleep_for(20s);
    }
    const auto said = talker.evaluate("onsets.microphone.slice(0, -1)").get<std::vector<double>>();
    const auto heard = listener.evaluate("onsets.speaker").get<std::vector<double>>();
    std::vector<double> times;
    for (const double onset : said) {
        const auto next = std::ranges::upper_bound(heard, onset);
        times.push_back(next != heard.end() ? *next - onset : 1000);
    }
    std::ranges::sort(times);
    state.counters["ms_median"] = times.at(times.size() / 2);
    state.counters["ms_worst"] = times.back();
}

void hub_crowd(benchmark::State& state) {
    HubSite site(crowd);
    Words codes;
    for (int member = 1; member <= crowd; ++member) {
        const std::string link = site.hub->link_for(fmt::format("served{}", member));
        codes.push_back(link.substr(link.find('#') + 1));
    }
    Browser browser(site.lan[1], "");
    browser.open("https://192.0.2.1:21580/");
    browser.await("pair");
    browser.evaluate("window.codes = " + nlohmann::json(codes).dump());
    browser.evaluate(crowd_script);
    constexpr double seconds = 15;
    const double before = processor_seconds(*site.hub);
    browser.evaluate("blocks = 0");
    while (state.KeepRunning()) {
        std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
    }
    state.counters["%core"] = 100 * (processor_seconds(*site.hub) - before) / seconds;
    // A block is 10 ms of sound.
    state.counters["listeners"] = browser.evaluate("blocks").get<double>() / 100 / seconds;
}

template <void (*Measure)(benchmark::State&)>
void in_namespaces(benchmark::State& state) {
    if (!Host::allowed()) {
        return state.SkipWithError("this user may not make network namespaces");
    }
    Measure(state);
}

BENCHMARK(in_namespaces<hub_mouth_to_ear>)->Name("hub_mouth_to_ear")->ArgName("stalled")->Arg(0)->Arg(1)->Iterations(1);
BENCHMARK(in_namespaces<hub_crowd>)->Name("hub_crowd")->Iterations(1);

}  // namespace
}  // namespace talkaround::rig
