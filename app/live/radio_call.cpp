#include "app/live/radio_call.hpp"

#include <fmt/core.h>

#include "app/live/calibration_file.hpp"
#include "app/support/error.hpp"
#include "app/support/suggestion.hpp"

namespace talkaround::app {
namespace {

struct MediumName {
    std::string kind;
    std::string argument;
};

MediumName split(const std::string& medium) {
    const std::size_t colon = medium.find(':');
    return {medium.substr(0, colon), colon == std::string::npos ? "" : medium.substr(colon + 1)};
}

std::vector<radio::SdrCalibration> calibrations_for(const RadioCall& call) {
    try {
        return call.transmit ? read_calibrations(calibration_file()) : std::vector<radio::SdrCalibration>{};
    } catch (const InputError& error) {
        throw std::runtime_error(fmt::format(
            "{}\nRemove that file, or repeat first light with 'talkaround doctor --transmit'", error.what()));
    }
}

void check_seat(const RadioCall& call) {
    const auto require = [](bool holds, const char* complaint) {
        holds ? void() : throw std::runtime_error(complaint);
    };
    if (!call.joins_exercise()) {
        require(!call.profile.empty(), "--profile is required; 'talkaround fleet issue' makes one");
        return require(call.code.empty() && call.seat.empty() && call.trainee.empty(),
                       "--trainee, --code and --seat go with --medium exercise:HOST[:PORT]");
    }
    require(!call.exercise_address().empty(), "--medium is 'exercise'; add the address, as in exercise:192.168.1.20");
    require(call.network.empty(), "--network does not go with an exercise, whose links are all simulated");
    require(call.patches.empty(), "--patch does not go with an exercise, whose talk must not reach a real channel");
    require(!call.code.empty() || !call.headless, "--code is required; the trainer's console shows it");
}

}  // namespace

radio::SdrSettings sdr_settings_for(const RadioCall& call, radio::SdrSettings settings) {
    if (call.transmit &&
        (!settings.frequency || call.sdr.frequency.value_or(*settings.frequency) != settings.frequency)) {
        throw InputError(
            call.profile, 0,
            fmt::format("{}, and a radio transmits only on its profile's. Set frequency_mhz in the fleet "
                        "file's [sdr] table and run 'talkaround fleet update', or leave out --transmit",
                        settings.frequency ? fmt::format("has the frequency {:g} MHz", *settings.frequency / 1e6)
                                           : "has no frequency"));
    }
    using Settings = radio::SdrSettings;
    for (const auto number :
         {&Settings::frequency, &Settings::cell_frequency, &Settings::receive_gain, &Settings::transmit_gain}) {
        settings.*number = call.sdr.*number ? call.sdr.*number : settings.*number;
    }
    for (const auto text :
         {&Settings::receive_antenna, &Settings::transmit_antenna, &Settings::clock_source, &Settings::time_source}) {
        settings.*text = (call.sdr.*text).empty() ? settings.*text : call.sdr.*text;
    }
    settings.transmit_delay = call.sdr.transmit_delay ? call.sdr.transmit_delay : settings.transmit_delay;
    settings.antennas = call.sdr.antennas;
    if (!settings.frequency) {
        throw InputError(
            call.profile, 0,
            "has no frequency; give --frequency-mhz to listen, or set frequency_mhz in the fleet file's [sdr] table");
    }
    return settings;
}

void check(const RadioCall& call) {
    check_seat(call);
    const auto [kind, argument] = split(call.medium);
    if (kind != "lan" && kind != "sdr" && kind != "exercise") {
        throw std::runtime_error(printable(fmt::format(
            "--medium is '{}'; expected lan, lan:INTERFACE, sdr:SOAPY-ARGS or exercise:HOST[:PORT]", call.medium)));
    }
    if (kind != "sdr" && (call.transmit || call.sdr != radio::SdrSettings{})) {
        throw std::runtime_error("--transmit and the SDR's settings go with --medium sdr:SOAPY-ARGS; " + kind +
                                 " needs none of them");
    }
    if (const MediumName network = split(call.network); !call.network.empty()) {
        if (network.kind != "lan") {
            throw std::runtime_error(
                printable(fmt::format("--network is '{}'; expected lan or lan:INTERFACE", call.network)));
        }
        if (kind == "lan" && (argument.empty() || network.argument.empty() || argument == network.argument)) {
            throw std::runtime_error(
                "--medium and --network would share an interface; name another for each, as in lan:wlan0");
        }
    }
    if (call.headless && !call.position_source.empty()) {
        throw std::runtime_error("--position-source goes with the window; --headless takes the command 'position'");
    }
    if (call.headless && call.passphrase.descriptor == 0) {
        throw std::runtime_error("--passphrase-fd is 0, where --headless reads its commands; use another descriptor");
    }
    if (call.record) {
        require_absent(*call.record, "a recording never replaces a file, so choose another name");
    }
}

std::unique_ptr<Medium> open_medium(const RadioCall& call, const radio::MacSettings& mac,
                                    const radio::SdrSettings& provisioned, const Profile& profile) {
    const auto [kind, argument] = split(call.medium);
    return kind == "lan" ? open_lan(argument, profile.self)
                         : open_sdr({argument, sdr_settings_for(call, provisioned), mac.bandwidth, call.transmit,
                                     calibrations_for(call)},
                                    mac, profile);
}

std::unique_ptr<Medium> open_network(const RadioCall& call, const Profile& profile) {
    if (call.network.empty() && profile.reach.gateway) {
        throw InputError(call.profile, 0, "is a gateway's; give it a network too, as with --network lan:eth0");
    }
    return call.network.empty() ? nullptr : open_lan(split(call.network).argument, profile.self);
}

}  // namespace talkaround::app
