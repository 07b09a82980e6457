#include "app/runner/summary.hpp"

#include <fmt/core.h>

#include "app/api/counters_json.hpp"

namespace talkaround::app {
namespace {

constexpr int format_version = 1;

const char* verdict(bool passed) {
    return passed ? "passed" : "failed";
}

Json json_of(const Times& times) {
    Json out{{"count", times.count()}};
    for (const auto& [key, percent] : {std::pair{"min", 0}, {"median", 50}, {"p95", 95}, {"max", 100}}) {
        out[key] = times.count() > 0 ? Json(times.percentile(percent) / 1ms) : Json();
    }
    return out;
}

Json json_of(const std::string& name, const UnitFigures& unit, const UnitCounters& counters) {
    return {{"name", name},
            {"presses", unit.presses},
            {"grants", unit.grants},
            {"access_ms", json_of(unit.access)},
            {"wait_ms", json_of(unit.waits)},
            {"talk_ms", unit.talk / 1ms},
            {"refusals", by_reason<std::int64_t>(unit.refusals, words_for<DenyReason>)},
            {"overrides", unit.overrides},
            {"overridden", unit.overridden},
            {"time_outs", unit.time_outs},
            {"frames_heard", unit.frames_heard},
            {"frames_lost", unit.frames_lost},
            {"counters", counters_json(counters)}};
}

Json json_of(const Check& check) {
    Json out = check.line > 0 ? Json{{"line", check.line}} : Json::object();
    out["expected"] = check.expected;
    out["verdict"] = verdict(!check.failure);
    if (check.failure) {
        out["instead"] = check.failure->instead;
    }
    return out;
}

// What both kinds of summary say of a run.
Json outline(const RunResult& result) {
    const Scenario& scenario = *result.run.scenario;
    return {{"scenario", scenario.name},
            {"file", scenario.file.string()},
            {"seed", result.run.seed},
            {"access", word_for(scenario.radio.access)},
            {"verdict", verdict(result.passed())},
            {"failures", result.failures()},
            {"duration_ms", scenario.duration / 1ms},
            {"access_ms", json_of(result.figures.access)},
            {"double_talk_ms", result.figures.double_talk / 1ms},
            {"longest_double_talk_ms", result.figures.longest_double_talk / 1ms}};
}

}  // namespace

void write_summary(const std::filesystem::path& path, const RunResult& result) {
    Json summary{{"version", format_version}};
    summary.update(outline(result));
    summary["expectations"] = Json::array();
    for (const Check& check : result.checks) {
        summary[check.line > 0 ? "expectations" : "invariants"].push_back(json_of(check));
    }
    const UnitFigures idle;
    for (std::size_t place = 0; place < result.counters.size(); ++place) {
        const std::string& name = result.run.scenario->units[place].name;
        const auto found = result.figures.units.find(name);
        const UnitFigures& figures = found != result.figures.units.end() ? found->second : idle;
        summary["units"].push_back(json_of(name, figures, result.counters[place]));
    }
    OutputFile file(path);
    file.write(text_of(summary, 2) + '\n');
    file.close();
}

BatchSummary::BatchSummary(const std::filesystem::path& path) : file_(path) {
    file_.write(fmt::format("{{\n  \"version\": {},\n  \"runs\": [", format_version));
}

void BatchSummary::add(const RunResult& result) {
    Json line = outline(result);
    line["folder"] = result.run.folder->filename().string();
    file_.write((runs_++ > 0 ? ",\n    " : "\n    ") + text_of(line, -1));
    failed_ += result.passed() ? 0 : 1;
}

void BatchSummary::close() {
    file_.write(fmt::format("\n  ],\n  \"passed\": {},\n  \"failed\": {},\n  \"verdict\": \"{}\"\n}}\n",
                            runs_ - failed_, failed_, verdict(failed_ == 0)));
    file_.close();
}

}  // namespace talkaround::app
