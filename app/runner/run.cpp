#include "app/runner/run.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "app/api/attachments.hpp"
#include "app/report/expectations.hpp"
#include "app/report/report.hpp"
#include "app/report/timeline.hpp"
#include "app/runner/antenna_recording.hpp"
#include "app/runner/capture.hpp"
#include "app/runner/invariants.hpp"
#include "app/runner/junit.hpp"
#include "app/runner/reporter.hpp"
#include "app/runner/summary.hpp"
#include "app/support/text.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::app {
namespace {

constexpr std::string_view events_file = "events.jsonl";
constexpr std::string_view capture_file = "capture.pcapng";
constexpr Duration progress_step = 50ms;
constexpr std::size_t most_timelines = 100;

std::filesystem::path recording_of(const UnitPlan& unit) {
    return std::filesystem::path{"heard"} / (file_name_for(unit.name) + ".wav");
}

std::filesystem::path antenna_of(const UnitPlan& unit, std::string_view suffix = {}) {
    return std::filesystem::path{"antenna"} / file_name_for(unit.name).append(suffix);
}

// A step that names no group goes to whichever of its unit's is selected by then.
bool may_receive(const Scenario& scenario, const UnitPlan& unit, const Step& step, const command::Send& send) {
    if (send.audience && send.audience->kind == Audience::Kind::peer) {
        return send.audience->name == unit.name;
    }
    return std::ranges::find_first_of(unit.groups, scenario.units[step.unit].groups, {}, &Affiliation::group,
                                      &Affiliation::group) != unit.groups.end();
}

std::set<std::filesystem::path> receivable_files(const Scenario& scenario) {
    std::set<std::filesystem::path> files;
    std::map<const Bytes*, std::string> names;
    for (const Step& step : scenario.steps) {
        const auto* operate = std::get_if<action::Operate>(&step.action);
        const auto* send = operate != nullptr ? command_in<command::Send>(operate->request) : nullptr;
        if (send == nullptr || send->content.kind != MessageContent::Kind::file) {
            continue;
        }
        std::string& name = names[send->content.bytes.get()];
        name = name.empty() ? stored_name(send->content) : name;
        for (const UnitPlan& unit : scenario.units) {
            if (may_receive(scenario, unit, step, *send)) {
                files.insert(inbox_of(unit.name) / name);
            }
        }
    }
    return files;
}

/// The files that grow as a run goes on.
class Recorder {
public:
    Recorder(const Run& run, const Exercise& exercise)
        : folder_(*run.folder), log_(folder_ / events_file), reporter_(run, exercise) {
        const std::vector<UnitPlan>& units = run.scenario->units;
        for (std::size_t unit = 0; unit < units.size(); ++unit) {
            if (units[unit].record) {
                const std::filesystem::path path = *run.folder / recording_of(units[unit]);
                make_folder(path.parent_path());
                recordings_.emplace(unit, path);
            }
            if (units[unit].record_antenna) {
                const std::filesystem::path base = *run.folder / antenna_of(units[unit]);
                make_folder(base.parent_path());
                antennas_.try_emplace(unit, base, units[unit].name, run.scenario->radio.bandwidth);
            }
        }
        if (run.capture) {
            capture_.emplace(*run.folder / capture_file, *run.scenario);
        }
    }

    void write(const Exercise::Tick& tick) {
        for (const Event& event : tick.events) {
            if (const auto* received = event.as<event::Received>(); received != nullptr && !received->path.empty()) {
                store(*received);
            }
            log_.write(to_json(event) + '\n');
        }
        for (const Event& event : tick.indications) {
            log_.write(to_json(event) + '\n');
        }
        if (capture_) {
            capture_->write(tick);
        }
        reporter_.observe(tick);
    }

    /// The sound and the samples of the last tick. The tick at the very end has no sound to follow it.
    void write_signals(Exercise& exercise, bool with_sound) {
        for (auto& [unit, recording] : recordings_) {
            recording.write(with_sound ? exercise.heard(unit) : std::span<const float>{});
        }
        for (auto& [unit, antenna] : antennas_) {
            const std::vector<radio::Sample> samples = exercise.read_antenna(unit);
            // Sample 0 is time 0, and the first tick ends there.
            if (exercise.now() > Instant{Exercise::tick_length}) {
                antenna.write(samples);
            }
        }
    }

    void close(const RunResult& result, Instant end) {
        log_.close();
        for (auto& [unit, recording] : recordings_) {
            recording.close();
        }
        for (auto& [unit, antenna] : antennas_) {
            antenna.close();
        }
        if (capture_) {
            capture_->close();
        }
        reporter_.write(result, end);
    }

private:
    void store(const event::Received& received) const {
        make_folder((folder_ / received.path).parent_path());
        OutputFile file(folder_ / received.path);
        file.write(received.content.text());
        file.close();
    }

    std::filesystem::path folder_;
    OutputFile log_;
    Reporter reporter_;
    std::map<std::size_t, audio::WavWriter> recordings_;
    std::map<std::size_t, AntennaRecording> antennas_;
    std::optional<Capture> capture_;
};

RunResult play_and_check(const Run& run, const OnProgress& on_progress) {
    const Scenario& scenario = *run.scenario;
    Exercise exercise(scenario, run.seed, run.capture ? Exercise::Tap::on : Exercise::Tap::off);
    std::optional<Recorder> recorder;
    if (run.folder) {
        make_folder(*run.folder);
        recorder.emplace(run, exercise);
    }
    Expectations expectations(scenario.expectations);
    Invariants invariants(scenario);
    FigureKeeper keeper;
    const auto note = [&](const Exercise::Tick& tick) {
        for (const Event& event : tick.events) {
            invariants.observe(event);
            keeper.observe(event);
        }
        if (recorder) {
            recorder->write(tick);
        }
    };

    const Instant end{scenario.duration};
    for (Instant reported; exercise.now() <= end;) {
        const Exercise::Tick& tick = exercise.tick();
        note(tick);
        for (const auto* events : {&tick.events, &tick.indications}) {
            for (const Event& event : *events) {
                expectations.observe(event);
            }
        }
        if (recorder) {
            recorder->write_signals(exercise, tick.at < end);
        }
        if (tick.at - reported >= progress_step || tick.at == end) {
            on_progress(tick.at - std::exchange(reported, tick.at));
        }
    }
    // The scenario did not ask for this, so its expectations do not see it.
    const Exercise::Tick& closing = exercise.switch_off();
    note(closing);

    RunResult result{.run = run, .checks = expectations.checks(), .figures = keeper.figures()};
    std::ranges::move(invariants.finish(closing.at), std::back_inserter(result.checks));
    for (std::size_t unit = 0; unit < scenario.units.size(); ++unit) {
        result.counters.push_back(exercise.counters(unit));
    }
    if (recorder) {
        recorder->close(result, closing.at);
    }
    return result;
}

// The seed fixes every event, so a run that has failed is played again instead of every run being remembered.
void add_timelines(RunResult& result, const OnProgress& on_progress) {
    const Scenario& scenario = *result.run.scenario;
    std::vector<Timeline> timelines;
    for (Check& check : result.checks) {
        if (check.failure && (timelines.size() < most_timelines || check.line == 0)) {
            timelines.emplace_back(scenario, *check.failure);
        }
    }
    for (Exercise exercise(scenario, result.run.seed);
         !timelines.empty() && exercise.now() <= Instant{scenario.duration};) {
        for (const Event& event : exercise.tick().events) {
            for (Timeline& timeline : timelines) {
                timeline.observe(event);
            }
        }
        if (exercise.now().time_since_epoch() % progress_step == 0s) {
            std::erase_if(timelines, [&](const Timeline& timeline) { return timeline.complete(exercise.now()); });
            on_progress(0s);
        }
    }
}

}  // namespace

std::size_t RunResult::failures() const {
    return std::ranges::count_if(checks, [](const Check& check) { return check.failure.has_value(); });
}

RunResult play(const Run& run, const OnProgress& on_progress) {
    RunResult result = play_and_check(run, on_progress);
    if (!result.passed()) {
        add_timelines(result, on_progress);
    }
    if (run.folder) {
        JunitFile junit(*run.folder / junit_file);
        junit.add(result);
        junit.close();
        write_summary(*run.folder / summary_file, result);
    }
    return result;
}

std::vector<std::filesystem::path> files_of(const Run& run) {
    std::vector<std::filesystem::path> files{events_file, junit_file, summary_file, report_file, ics309_file};
    if (run.capture) {
        files.emplace_back(capture_file);
    }
    for (const UnitPlan& unit : run.scenario->units) {
        if (unit.record) {
            files.push_back(recording_of(unit));
        }
        if (unit.record_antenna) {
            files.push_back(antenna_of(unit, AntennaRecording::metadata_suffix));
            files.push_back(antenna_of(unit, AntennaRecording::samples_suffix));
        }
    }
    std::ranges::copy(receivable_files(*run.scenario), std::back_inserter(files));
    return files;
}

}  // namespace talkaround::app
