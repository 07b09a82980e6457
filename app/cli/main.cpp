#include <cerrno>
#include <charconv>
#include <exception>
#include <iostream>
#include <thread>

#include <CLI/CLI.hpp>
#include <sys/resource.h>
#include <unistd.h>

#include "app/analyser/command.hpp"
#include "app/cli/fleet_command.hpp"
#include "app/cli/options.hpp"
#include "app/cli/radio_command.hpp"
#include "app/cli/standard_output.hpp"
#include "app/fleet/locked_secrets.hpp"
#include "app/gui/console/console_window.hpp"
#include "app/gui/window.hpp"
#include "app/runner/batch.hpp"
#include "app/sim/scenario/file_schema.hpp"
#include "app/sim/scenario/reference_pages.hpp"
#include "app/sim/scenario/scenario.hpp"
#include "app/web/hub_command.hpp"

namespace {

using namespace talkaround::app;
using talkaround::radio::Access;

constexpr int done = 0;
constexpr int expectation_failed = 1;
constexpr int wrong_input = 2;

std::uint64_t seed_in(const std::string& text, const std::string& advice) {
    const auto seed = parse_number(text);
    if (!seed) {
        refuse_value("--seed", text, "a whole number from 0 to 2^64 - 1" + advice);
    }
    return *seed;
}

void set_seeds(Batch& batch, const std::string& text) {
    const std::size_t dash = text.find('-');
    const auto first = parse_number(text.substr(0, dash));
    const auto last = dash == std::string::npos ? std::nullopt : parse_number(text.substr(dash + 1));
    if (!first || !last || *first > *last) {
        refuse_value("--seeds", text, "a rising range such as 1-1000; one seed goes with --seed");
    }
    batch.first_seed = *first;
    batch.last_seed = *last;
}

std::filesystem::path folder_in(const std::string& text) {
    if (text.empty()) {
        refuse_value("--out", text, "a folder");
    }
    return text;
}

CLI::App* add_run(CLI::App& program, Batch& batch) {
    constexpr std::uint64_t most_jobs = 1024;
    CLI::App* run = program.add_subcommand("run", "Play scenarios in virtual time and check their expectations");
    const auto seed = [&](const std::string& text) {
        batch.first_seed = batch.last_seed = seed_in(text, "; a range goes with --seeds");
    };
    const auto seeds = [&](const std::string& text) { set_seeds(batch, text); };
    const auto jobs = [&](const std::string& text) { batch.jobs = number_in("--jobs", text, 1, most_jobs); };
    const auto access = [&](const std::string& text) {
        batch.access = static_cast<Access>(choice_in("--access", text, words_for<Access>));
    };
    const auto out = [&](const std::string& text) { batch.out = folder_in(text); };
    batch.jobs = std::max(1U, std::thread::hardware_concurrency());
    add_value(run, "SCENARIO", "", batch.paths, "Scenario files, or folders of them")->required();
    add_value(run, "--seed", "N", seed, "Fixes every random choice (default: 1)");
    add_value(run, "--seeds", "FIRST-LAST", seeds, "Play each scenario on each of these seeds")->excludes("--seed");
    add_value(run, "--jobs", "N", jobs, "Runs at once (default: one for each processor)");
    add_value(run, "--access", "MAC", access,
              "mode2 or reservation, for scenarios that name none (default: reservation)");
    add_value(run, "--out", "DIR", out, "Write the results into this folder");
    const auto medium = [&](const std::string& text) {
        // With no interface the radios would send on every one, which a slip of the hand should not cause.
        if (!text.starts_with("lan:") || text == "lan:") {
            refuse_value("--medium", text, "lan:INTERFACE, such as lan:lo");
        }
        batch.medium = text;
    };
    const auto combination = [&](const std::string& text) {
        batch.combination = number_in("--combination", text, 1, Batch::most_runs);
    };
    add_value(run, "--medium", "M", medium, "lan:INTERFACE: play in real time, on radio processes (default: simulate)");
    add_value(run, "--combination", "N", combination, "Play only this combination of a sweep");
    run->add_flag("--strict", batch.strict, "Refuse or fail a scenario with a check that cannot fail");
    run->add_flag("--capture", batch.capture, "Also write capture.pcapng, for Wireshark")
        ->needs("--out")
        ->excludes("--medium");
    run->footer(
        "Exit status: 0 all passed, 1 an expectation or an invariant failed, 2 the input or the call was wrong.");
    return run;
}

int run_scenarios(const Batch& batch, StandardOutput& output) {
    // Every job keeps a file open for each unit that records.
    if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = files.rlim_max;
        setrlimit(RLIMIT_NOFILE, &files);
    }
    const bool passed = run_batch(batch, std::cout, std::cerr, isatty(STDERR_FILENO) != 0 ? &std::cerr : nullptr);
    output.require_written("cannot write the results to standard output");
    return passed ? done : expectation_failed;
}

CLI::App* add_schema(CLI::App& program, FileKind& kind) {
    CLI::App* command =
        program.add_subcommand("schema", "Print a JSON Schema, with which an editor completes and checks a file");
    const auto choose = [&](const std::string& text) {
        kind = static_cast<FileKind>(choice_in("KIND", text, word_list("scenario", "fleet")));
    };
    add_value(command, "KIND", "", choose, "scenario or fleet")->required();
    return command;
}

CLI::App* add_reference(CLI::App& program, ReferencePage& page) {
    CLI::App* command = program.add_subcommand("reference", "Print every key, request or event, as Markdown");
    const auto choose = [&](const std::string& text) {
        page = static_cast<ReferencePage>(choice_in("PAGE", text, words_for<ReferencePage>));
    };
    add_value(command, "PAGE", "", choose, "keys, requests or events")->required();
    return command;
}

CLI::App* add_exercise(CLI::App& program, ExerciseCall& call) {
    CLI::App* command = program.add_subcommand("exercise", "Open the trainer's console");
    const auto out = [&](const std::string& text) { call.out = folder_in(text); };
    const auto seed = [&](const std::string& text) { call.seed = seed_in(text, ""); };
    const auto port = [&](const std::string& text) { call.port = number_in("--port", text, 0, UINT16_MAX); };
    add_value(command, "SCENARIO", "", call.file, "A scenario to run, or an exercise.jsonl to replay");
    command->add_flag("--headless", call.headless, "No window: commands on standard input, the record as JSON lines");
    command->add_flag("--open", call.open, "Open it to the room from the start (default: this machine only)");
    command->add_flag("--paused", call.paused, "With --headless: wait for the command 'resume'");
    add_value(command, "--out", "DIR", out, "Write the record and the reports into this folder (default: a new one)");
    add_value(command, "--seed", "N", seed,
              "Fixes the simulation's random choices and its keys (default: unpredictable)");
    add_value(command, "--port", "N", port,
              "Listen for trainees here; 0 for any (default: 21570, or any if that is in use)");
    command->footer("Exit status: 0 done, 1 with --headless an expectation failed, 2 the input or the call was wrong.");
    return command;
}

CLI::App* add_hub(CLI::App& program, HubOptions& options) {
    CLI::App* command = program.add_subcommand("hub", "Serve radios to the browsers of phones and tablets");
    CLI::Option* demo = command->add_flag("--demo", options.demo, "Four radios on simulated air, with no profiles");
    const auto add_path = [&](const char* name, const char* shown, std::optional<std::filesystem::path>& path,
                              const char* help) {
        add_value(command, name, shown, [&path](const std::string& text) { path = text; }, help)->excludes(demo);
    };
    add_path("--profiles", "DIR", options.profiles, "A radio for each NAME.profile in this folder");
    add_path("--passphrases", "FILE", options.passphrases,
             "Their list, as 'fleet issue' writes it (default: ask for each)");
    add_value(command, "--medium", "M", options.medium, "lan (the default) or lan:INTERFACE")->excludes(demo);
    add_value(command, "--listen", "HOST:PORT", options.listen,
              "Such as 0.0.0.0:21580 for every interface (default: this machine only)");
    command->footer("Exit status: 0 it was told to quit, 2 the input or the call was wrong.");
    return command;
}

CLI::App* add_iq_decode(CLI::App& program, DecodeRequest& request) {
    CLI::App* iq = program.add_subcommand("iq", "Work with recordings of IQ samples")->require_subcommand(1);
    CLI::App* decode = iq->add_subcommand("decode", "Decode a sidelink recording");
    const auto add = [&](const char* name, const char* value, std::optional<std::string>& text, const char* help) {
        add_value(decode, name, value, [&text](const std::string& given) { text = given; }, help);
    };
    add_value(decode, "RECORDING", "", request.recording,
              "A SigMF file or its base name, a WAV file, or a file of raw samples")
        ->required();
    decode->add_flag("--json", request.json, "One line of JSON for each decode, in place of the table");
    add("--rate", "R", request.rate, "Samples a second, such as 7.68e6 (default: from the metadata)");
    add("--format", "F", request.format, "A complex SigMF type, such as cf32_le or ci8 (default: from the metadata)");
    add("--offset", "HZ", request.offset, "How far the carrier lies above the centre, such as -250k (default: 0)");
    add("--control-subframes", "A-B", request.control_subframes, "The control pool in the 40 ms period (default: 1-7)");
    add("--data-subframes", "C-D", request.data_subframes, "The data pool (default: 8-39)");
    add("--hopping-subbands", "N", request.hopping_subbands, "Sub-bands of type 2 hopping: 1, 2 or 4 (default: 1)");
    add("--hopping-offset", "PRB", request.hopping_offset, "Resource blocks that hopping leaves out (default: 0)");
    add("--hopping-parameter", "N", request.hopping_parameter, "The seed of type 2 hopping (default: 0)");
    decode->footer("Exit status: 0 the recording was read, whatever it held; 2 the input or the call was wrong.");
    return decode;
}

int decode_iq(const DecodeRequest& request, StandardOutput& output) {
    decode_recording(request, std::cout, std::cerr);
    // A reader that has seen enough, such as head, is no error.
    if (output.failure() != EPIPE) {
        output.require_written("cannot write the decodes to standard output");
    }
    return done;
}

int dispatch(int argc, char** argv) {
    StandardOutput output;
    CLI::App program{"Push-to-talk that works with no network", "talkaround"};
    program.set_version_flag("--version", TALKAROUND_VERSION);
    bool demo = false;
    program.add_flag("--demo", demo, "Open the app straight into its demo");
    Batch batch{.program = argv[0]};
    const CLI::App* run = add_run(program, batch);
    ReferencePage page{};
    const CLI::App* reference = add_reference(program, page);
    FileKind schema_kind{};
    const CLI::App* schema = add_schema(program, schema_kind);
    ExerciseCall exercise_call;
    const CLI::App* exercise = add_exercise(program, exercise_call);
    HubOptions hub_options;
    const CLI::App* hub = add_hub(program, hub_options);
    DecodeRequest request;
    const CLI::App* decode = add_iq_decode(program, request);
    std::function<void()> fleet_command;
    add_fleet_commands(program, argv[0], fleet_command);
    std::function<int()> radio_command;
    add_radio_commands(program, argv[0], radio_command);

    try {
        program.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        const int status = program.exit(error) == 0 ? done : wrong_input;
        output.require_written("cannot write to standard output");
        return status;
    }
    if (run->parsed()) {
        return run_scenarios(batch, output);
    }
    if (reference->parsed()) {
        std::cout << reference_page(page);
        output.require_written("cannot write to standard output");
        return done;
    }
    if (schema->parsed()) {
        std::cout << file_schema(schema_kind);
        output.require_written("cannot write to standard output");
        return done;
    }
    if (exercise->parsed() && exercise_call.headless) {
        const bool met = run_headless_host(exercise_call);
        output.require_written("cannot write to standard output");
        return met ? done : expectation_failed;
    }
    if (exercise->parsed()) {
        run_console_window(exercise_call, argv[0]);
        return done;
    }
    if (hub->parsed()) {
        run_hub(hub_options);
        return done;
    }
    if (decode->parsed()) {
        return decode_iq(request, output);
    }
    if (fleet_command) {
        fleet_command();
        output.require_written("the command was carried out, but standard output cannot be written");
        return done;
    }
    if (radio_command) {
        const int status = radio_command();
        output.require_written("cannot write to standard output");
        return status;
    }
    run_app(argv[0], demo);
    return done;
}

/// Gives whether the cause is a lack of memory.
bool explain(const std::exception_ptr& failure) {
    try {
        std::rethrow_exception(failure);
    } catch (const std::bad_alloc&) {
        std::cerr << "out of memory; give the program more, or give it less to do at once\n";
        return true;
    } catch (const std::system_error& error) {
        const bool no_thread = error.code() == std::errc::resource_unavailable_try_again;
        std::cerr << (no_thread ? "out of memory or of processes: " : "") << error.what() << '\n';
        return no_thread;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return false;
    }
}

// Memory can run out on any thread, and in a destructor. Every file of ours outlasts a sudden end.
[[noreturn]] void end_suddenly() {
    if (const std::exception_ptr failure = std::current_exception(); failure && explain(failure)) {
        std::_Exit(wrong_input);
    }
    std::abort();
}

}  // namespace

int main(int argc, char** argv) {
    std::set_terminate(end_suddenly);
    try {
        lock_secrets();
        return dispatch(argc, argv);
    } catch (...) {
        explain(std::current_exception());
        return wrong_input;
    }
}
