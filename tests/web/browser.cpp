#include "tests/web/browser.hpp"

#include <fstream>

namespace talkaround::rig {
namespace {

using Json = nlohmann::json;

// Keeps what goes to the speaker, and the times at which sound sets in there and at the microphone.
constexpr const char* sound_probe = R"(
    window.played = [];
    window.onsets = { speaker: [], microphone: [] };
    const connect = AudioNode.prototype.connect;
    AudioNode.prototype.connect = function (to) {
        const port = to instanceof AudioDestinationNode ? "speaker" : this instanceof MediaStreamAudioSourceNode && "microphone";
        if (port) {
            const probe = (window[port + "Probe"] = this.context.createScriptProcessor(256, 1, 1));
            let phase = 0, lastLoud = 0;
            probe.onaudioprocess = ({ inputBuffer }) => {
                const samples = inputBuffer.getChannelData(0);
                if (samples.some(sample => Math.abs(sample) > 0.05)) {
                    if (Date.now() - lastLoud > 300) onsets[port].push(Date.now());
                    lastLoud = Date.now();
                }
                for (; phase < samples.length; phase += inputBuffer.sampleRate / 16000) {
                    if (port === "speaker") played.push(Math.round(samples[Math.floor(phase)] * 1000) / 1000);
                }
                phase -= samples.length;
            };
            connect.call(this, probe);
            connect.call(probe, this.context.destination);
        }
        return connect.call(this, to);
    };)";

Words on(const Host& host, const Words& command) {
    Words words = host.launch().prefix;
    words.insert(words.end(), command.begin(), command.end());
    return words;
}

std::string element(const std::string& id) {
    return "document.getElementById(" + Json(id).dump() + ")";
}

Words hub_command(const Words& options) {
    Words words{program(), "hub", "--listen", "0.0.0.0:21580"};
    words.insert(words.end(), options.begin(), options.end());
    return words;
}

}  // namespace

Browser::Browser(const Host& host, const std::string& microphone)
    : process_(on(host, {"setsid", "sh", "-c", R"(exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1)", "-",
                         "--headless", "--no-sandbox", "--disable-gpu", "--no-proxy-server",
                         "--disable-background-networking", "--remote-debugging-pipe", "--ignore-certificate-errors",
                         "--disable-audio-output", "--user-data-dir=" + profile_ / "chromium",
                         "--use-fake-device-for-media-stream", "--use-file-for-fake-audio-capture=" + microphone,
                         microphone.empty() ? "--deny-permission-prompts" : "--use-fake-ui-for-media-stream"})) {
    const Json target = call("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
    session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}}).at("sessionId");
    call("Page.enable");
    call("Page.addScriptToEvaluateOnNewDocument", {{"source", sound_probe}});
    call("Emulation.setTouchEmulationEnabled", {{"enabled", true}});
    resize(390, 780);
}

// Its processes write to the profile until they have gone.
Browser::~Browser() {
    signal(SIGKILL);
    process_.wait();
}

Json Browser::call(const std::string& method, const Json& params) {
    Json request{{"id", ++calls_}, {"method", method}, {"params", params}};
    if (!session_.empty()) {
        request["sessionId"] = session_;
    }
    process_.write(request.dump() + '\0');
    Json reply;
    eventually([&] {
        const std::string& text = process_.output();
        for (std::size_t end = 0; (end = text.find('\0', parsed_)) != std::string::npos; parsed_ = end + 1) {
            if (Json message = Json::parse(text.substr(parsed_, end - parsed_)); message.value("id", 0) == calls_) {
                reply = std::move(message);
            }
        }
        return !reply.is_null() || !process_.running();
    });
    if (!reply.contains("result")) {
        throw std::runtime_error("Chromium did not do " + request.dump() + ": " + reply.dump());
    }
    return reply.at("result");
}

Json Browser::evaluate(const std::string& script) {
    const Json reply =
        call("Runtime.evaluate", {{"expression", script}, {"returnByValue", true}, {"awaitPromise", true}});
    if (reply.contains("exceptionDetails")) {
        throw std::runtime_error(script + ": " + reply.dump());
    }
    return reply.at("result").value("value", Json{});
}

void Browser::await_true(const std::string& script) {
    const auto holds = [&] {
        std::this_thread::sleep_for(20ms);
        return evaluate("Boolean(" + script + ")") == true;
    };
    if (!eventually(holds, 30s)) {
        throw std::runtime_error("never " + script + " in " + evaluate("document.body.innerText").dump());
    }
}

void Browser::open(const std::string& address) {
    call("Page.navigate", {{"url", address}});
}

void Browser::join(const std::string& address) {
    open(address);
    tap("switchOn");
    await("ptt");
}

void Browser::await(const std::string& id, const std::string& text) {
    await_true(element(id) + "?.textContent.includes(" + Json(text).dump() + ")");
}

void Browser::touch(const std::string& id) {
    await_true(fmt::format("{0} && !{0}.matches(':disabled, [aria-disabled=true]')", element(id)));
    const Json middle = evaluate(
        "(one => { one.scrollIntoView({block: 'nearest'}); const box = one.getBoundingClientRect();"
        "return {x: box.x + box.width / 2, y: box.y + box.height / 2}; })(" +
        element(id) + ")");
    call("Input.dispatchTouchEvent", {{"type", "touchStart"}, {"touchPoints", Json::array({middle})}});
}

void Browser::lift(const std::string& how) {
    call("Input.dispatchTouchEvent", {{"type", how}, {"touchPoints", Json::array()}});
}

void Browser::tap(const std::string& id) {
    touch(id);
    lift();
}

void Browser::type(const std::string& id, const std::string& text) {
    await(id);
    evaluate(element(id) + ".focus()");
    call("Input.insertText", {{"text", text}});
}

audio::Sound Browser::take_played() {
    return evaluate("played.splice(0)").get<audio::Sound>();
}

void Browser::resize(int width, int height) {
    call("Emulation.setDeviceMetricsOverride",
         {{"width", width}, {"height", height}, {"deviceScaleFactor", 1}, {"mobile", true}});
}

void Browser::keep_pictures(const std::string& scene) {
    const char* const folder = std::getenv("TALKAROUND_PICTURES");  // NOLINT(concurrency-mt-unsafe)
    if (folder == nullptr) {
        return;
    }
    for (const auto& [width, height] : {std::pair{1180, 800}, std::pair{390, 780}}) {
        resize(width, height);
        std::ofstream(profile_ / "picture") << call("Page.captureScreenshot").at("data").get<std::string>();
        Child({"sh", "-c", R"(base64 -d "$1" >"$2")", "-", profile_ / "picture",
               fmt::format("{}/web_{}-{}.png", folder, scene, width)})
            .wait();
    }
}

HubProcess::HubProcess(const Host& host, const std::string& data, const Words& options)
    : Child(on(host, hub_command(options)), {{"XDG_DATA_HOME", data}}) {
    await("Commands:");
}

std::string HubProcess::await(const std::string& text) {
    const auto end_of_line = [&] { return output().find('\n', output().find(text, awaited_)); };
    eventually([&] { return end_of_line() != std::string::npos || !running(); });
    const std::size_t end = end_of_line();
    if (end == std::string::npos) {
        throw std::runtime_error("no '" + text + "' in:\n" + output());
    }
    const std::size_t start = output().find(text, std::exchange(awaited_, end)) + text.size();
    return output().substr(start, end - start);
}

std::string HubProcess::link_for(const std::string& member) {
    write("pair " + member + "\n");
    return await(", or ");
}

}  // namespace talkaround::rig
