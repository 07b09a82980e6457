#include "app/cli/radio_command.hpp"

#include <charconv>
#include <cmath>
#include <iostream>

#include "app/api/request_help.hpp"
#include "app/cli/options.hpp"
#include "app/gui/window.hpp"
#include "app/live/doctor.hpp"
#include "app/live/headless.hpp"
#include "app/seat/seat_medium.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

using radio::SdrSettings;

void add_sdr_options(CLI::App& command, RadioCall& call) {
    const auto number = [&](const std::string& name, auto& target, SdrSettings::Range range, auto convert,
                            const char* help) {
        const auto take = [=, &target](const std::string& text) {
            double value = 0;
            const auto [end, error] =
                std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), value);
            if (error != std::errc{} || *end != '\0' || std::isnan(value) || value < range.least ||
                value > range.most) {
                refuse_value(name, text, fmt::format("a number from {:g} to {:g}", range.least, range.most));
            }
            target = convert(value);
        };
        add_value(&command, name, "N", take, help)->group("SDR");
    };
    const auto text = [&](const char* name, std::string& target, const char* help) {
        add_value(&command, name, "NAME", target, help)->group("SDR");
    };
    const auto from_megahertz = [](double mhz) { return mhz * 1e6; };
    command
        .add_flag("--transmit", call.transmit,
                  "Transmit on the profile's frequency. It takes a licence, or cables and shielding")
        ->group("SDR");
    number("--frequency-mhz", call.sdr.frequency, SdrSettings::frequencies_mhz, from_megahertz,
           "Listen here, rather than on the profile's");
    number("--cell-frequency-mhz", call.sdr.cell_frequency, SdrSettings::frequencies_mhz, from_megahertz,
           "Take timing from an LTE cell whose downlink has its middle here");
    number("--receive-gain-db", call.sdr.receive_gain, SdrSettings::gains_db, std::identity{},
           "Default: the profile's, or else steered");
    number("--transmit-gain-db", call.sdr.transmit_gain, SdrSettings::gains_db, std::identity{},
           "Default: the profile's, as for those below");
    const auto set_antennas = [&call](const std::string& count) {
        call.sdr.antennas = 1 + static_cast<int>(choice_in("--antennas", count, word_list("1", "2")));
    };
    add_value(&command, "--antennas", "N", set_antennas,
              "With 2, receive on channels 0 and 1 and combine them (default: 1)")
        ->group("SDR");
    text("--receive-antenna", call.sdr.receive_antenna, "By the driver's name for it");
    text("--transmit-antenna", call.sdr.transmit_antenna, "By the driver's name for it");
    text("--clock-source", call.sdr.clock_source, "Such as internal, external or gpsdo");
    text("--time-source", call.sdr.time_source, "A GPS-disciplined one is the GNSS reference");
    number("--transmit-delay-us", call.sdr.transmit_delay, SdrSettings::delays_us, SdrSettings::delay_of,
           "How long after its timestamp a sample leaves the antenna");
}

template <class Target>
CLI::Option* add_file(CLI::App* command, const char* name, Target& target, const char* help) {
    const auto take = [name, &target](const std::string& text) {
        if (text.empty()) {
            throw CLI::ValidationError(fmt::format("{} is empty; expected a file", name));
        }
        target = text;
    };
    return add_value(command, name, "FILE", take, help);
}

void add_radio(CLI::App& program, char* program_name, std::function<int()>& chosen) {
    CLI::App* command =
        program.add_subcommand("radio", "Make this device one radio, on a LAN or an SDR, or in an exercise");
    const auto call = std::make_shared<RadioCall>();
    add_file(command, "--profile", call->profile,
             "From 'talkaround fleet issue'. An exercise needs none, and opens none");
    add_value(command, "--medium", "M", call->medium, "lan, lan:INTERFACE, sdr:SOAPY-ARGS or exercise:HOST[:PORT]")
        ->required();
    add_value(command, "--code", "DIGITS", call->code, "As the trainer's console shows it")->group("Exercise");
    add_value(command, "--seat", "NAME", call->seat, "The unit to be (default: the first that is free)")
        ->group("Exercise");
    add_value(command, "--trainee", "NAME", call->trainee, "Your own name, for the report")->group("Exercise");
    add_value(command, "--network", "M", call->network, "lan or lan:INTERFACE: a second link, for a gateway or a path");
    add_file(command, "--inbox", call->inbox,
             "For received files, unencrypted (default with --headless: NAME.received)")
        ->type_name("DIR");
    add_value(command, "--position-source", "S", call->position_source,
              "A Qt Positioning plugin, such as geoclue2 or nmea:serial:/dev/ttyACM0, or none");
    command->add_flag("--headless", call->headless, "No window: commands on standard input, events as JSON lines");
    command->add_flag("--indications", call->indications, "Also tell tones and the displayed floor as events");
    add_file(command, "--control", call->control, "A socket to make, for JSON-RPC: see 'talkaround requests'")
        ->type_name("PATH");
    const auto set_log_level = [call](const std::string& word) {
        constexpr auto levels = word_list("debug", "info", "warning", "off");
        call->log_level = static_cast<LogLevel>(choice_in("--log-level", word, levels));
    };
    add_value(command, "--log-level", "L", set_log_level,
              "debug, info, warning (refusals and drops) or off (the default)");
    CLI::Option* file =
        add_file(command, "--passphrase-file", call->passphrase.file, "The profile's passphrase (default: ask)");
    add_value(command, "--passphrase-fd", "N", call->passphrase.descriptor, "The same, from a descriptor")
        ->excludes(file);
    CLI::Option* silent = command->add_flag("--no-sound", call->no_sound, "Open no sound device");
    add_value(command, "--microphone", "NAME", call->devices.microphone, "As 'talkaround doctor' lists it")
        ->excludes(silent);
    add_value(command, "--speaker", "NAME", call->devices.speaker, "Likewise")->excludes(silent);
    add_file(command, "--record", call->record, "Also write the voice that is received to this WAV file");
    const auto add_patches = [call](const std::vector<std::string>& texts) {
        for (const std::string& text : texts) {
            try {
                call->patches.push_back(read_patch(text));
            } catch (const std::runtime_error& error) {
                throw CLI::ValidationError(printable(fmt::format("--patch {}: {}", text, error.what())));
            }
        }
    };
    command
        ->add_option_function<std::vector<std::string>>(
            "--patch", add_patches,
            "Join a group, unencrypted, to rtp://ADDRESS:PORT?codec=pcmu&interface=NAME, to a donor radio on "
            "sound://CARD?ptt=/dev/ttyUSB0, or to ATAK at cot://239.2.3.1:6969; repeatable")
        ->type_name("GROUP=ADDRESS")
        ->allow_extra_args(false);
    add_sdr_options(*command, *call);

    command->footer("Exit status: 0 it was told to quit, 2 the input or the call was wrong.");
    command->callback([&chosen, call, program_name] {
        chosen = [call, program_name] {
            check(*call);
            if (call->headless) {
                run_headless(*call, take_seat_for(*call));
            } else {
                run_radio_window(*call, program_name);
            }
            return 0;
        };
    });
}

void add_doctor(CLI::App& program, std::function<int()>& chosen) {
    using enum radio::Bandwidth;
    CLI::App* command =
        program.add_subcommand("doctor", "List sound devices, SDRs and interfaces, and say what is wrong");
    const auto checkup = std::make_shared<Checkup>();
    const auto set_bandwidth = [checkup](const std::string& text) {
        constexpr std::array bandwidths{mhz_1_4, mhz_3, mhz_5, mhz_10, mhz_20};
        checkup->bandwidth = bandwidths.at(choice_in("--bandwidth-mhz", text, word_list("1.4", "3", "5", "10", "20")));
    };
    CLI::Option* bandwidth =
        add_value(command, "--bandwidth-mhz", "N", set_bandwidth, "The carrier to keep real time on (default: 5)");
    add_value(command, "--sdr", "SOAPY-ARGS", checkup->soapy_arguments, "Look only for these SDRs, such as driver=uhd");
    RadioCall& call = checkup->call;
    add_file(command, "--profile", call.profile, "For first light: it has the frequency and the bandwidth")
        ->excludes(bandwidth);
    add_file(command, "--passphrase-file", call.passphrase.file, "The profile's passphrase (default: ask)");
    command->add_flag("--store", checkup->store, "Store what first light measures (default: ask)");
    add_sdr_options(*command, call);
    command->footer(
        "With --transmit it ends with first light: the SDR sends to its own receiver, and its transmit delay, "
        "frequency error and level are measured.\n"
        "Exit status: 0 nothing is wrong, 1 something is, 2 the call was wrong.");
    command->callback([&chosen, checkup] {
        // As --medium has it.
        if (constexpr std::string_view prefix = "sdr:"; checkup->soapy_arguments.starts_with(prefix)) {
            checkup->soapy_arguments.erase(0, prefix.size());
        }
        chosen = [checkup] {
            return run_doctor(*checkup, std::cout, isatty(STDIN_FILENO) != 0 ? &std::cin : nullptr) ? 0 : 1;
        };
    });
}

void add_requests(CLI::App& program, std::function<int()>& chosen) {
    CLI::App* command = program.add_subcommand("requests", "List what can be asked of a radio");
    const CLI::Option* schema = command->add_flag("--schema")->description("As a JSON Schema of the socket's calls");
    command->callback([&chosen, schema] {
        chosen = [schema] {
            std::cout << (schema->count() > 0 ? request_schema() : request_help());
            return 0;
        };
    });
}

}  // namespace

void add_radio_commands(CLI::App& program, char* program_name, std::function<int()>& chosen) {
    add_radio(program, program_name, chosen);
    add_requests(program, chosen);
    add_doctor(program, chosen);
}

}  // namespace talkaround::app
