#include "app/fleet/plan/patch_address.hpp"

#include <algorithm>
#include <charconv>
#include <ranges>

#include <arpa/inet.h>
#include <fmt/core.h>

#include "app/support/error.hpp"
#include "app/support/json.hpp"
#include "app/support/table.hpp"
#include "radio/lan/interfaces.hpp"

namespace talkaround::app {
namespace {

constexpr std::size_t longest_patch_address = 255;
constexpr KeyForm::Range udp_ports{1, 65'535};

[[noreturn]] void refuse_patch(const std::string& complaint) {
    throw std::runtime_error(printable(complaint));
}

// Numbers and flags are given their types, so that a table's reader can check them.
Table options_in(std::string_view query, const KeyForms& forms) {
    Json options = Json::object();
    for (const auto part : std::views::split(query, '&')) {
        const std::string option(part.begin(), part.end());
        const std::size_t equals = option.find('=');
        const std::string key = option.substr(0, equals);
        if (equals == std::string::npos || options.contains(key) || option.find('?') != std::string::npos) {
            refuse_patch(fmt::format(
                "it has the option '{}'; expected KEY=VALUE, with each key once and & between them", option));
        }
        const std::string value = option.substr(equals + 1);
        const Json typed = Json::parse(value, nullptr, false);
        const auto form = std::ranges::find(forms, key, &KeyForm::key);
        const bool is_text = form != forms.end() && form->type == KeyForm::Type::text;
        options[key] = !is_text && (typed.is_number() || typed.is_boolean()) ? typed : Json(value);
    }
    Table table = Table::of(options, "the patch");
    table.allow(forms);
    return table;
}

UdpAddress read_udp_address(PatchKind kind, std::string_view place, const Table& options) {
    const std::size_t colon = std::min(place.rfind(':'), place.size());
    const std::string_view digits = place.substr(std::min(colon + 1, place.size()));
    UdpAddress udp;
    in_addr ipv4{};
    if (inet_pton(AF_INET, std::string{place.substr(0, colon)}.c_str(), &ipv4) != 1 || ipv4.s_addr == INADDR_ANY ||
        std::from_chars(digits.begin(), digits.end(), udp.port).ptr != digits.end() || udp.port == 0) {
        refuse_patch(fmt::format(
            "it leads to '{}'; expected the other side's IPv4 address, or a multicast one, and a port, as in {}", place,
            kind == PatchKind::cot ? "239.2.3.1:6969" : "239.192.41.1:38801"));
    }
    udp.ipv4 = ntohl(ipv4.s_addr);
    udp.local_port = static_cast<std::uint16_t>(options.integer("local_port").value_or(udp.port));
    udp.interface = options.text("interface").value_or("");
    udp.ttl = static_cast<int>(options.integer("ttl").value_or(udp.ttl));
    if (const char* misplaced = udp.is_multicast() ? "local_port" : "ttl"; options.has(misplaced)) {
        refuse_patch(fmt::format("'{}' does not go with a {} address; take it out", misplaced,
                                 udp.is_multicast() ? "multicast" : "unicast"));
    }
    if (options.has("interface") && !radio::lan::is_interface_name(udp.interface)) {
        refuse_patch(fmt::format("'interface' is '{}'; expected a name such as eth0", udp.interface));
    }
    return udp;
}

DonorCable read_cable(std::string_view card, const Table& options) {
    DonorCable cable{std::string{card}, options.text("ptt").value_or(""), options.choice<CarrierPin>("carrier"),
                     options.flag("carrier_inverted").value_or(false)};
    cable.lead = options.duration("lead", 0s, 3s).value_or(cable.lead);
    if (card.empty()) {
        refuse_patch("it names no sound card; expected a name that 'talkaround doctor' lists, as in sound://USB Audio");
    }
    if (cable.carrier && cable.serial_port.empty()) {
        refuse_patch("'carrier' is a pin of the serial port; add that port, as in ptt=/dev/ttyUSB0");
    }
    if (options.has("carrier_inverted") && !cable.carrier) {
        refuse_patch("'carrier_inverted' needs a carrier pin; add one, as in carrier=dcd");
    }
    return cable;
}

// Two patches that received on one port, or from one card, would each take the other's input.
bool share_an_input(const PatchAddress& one, const PatchAddress& other) {
    if (one.kind == PatchKind::sound || other.kind == PatchKind::sound) {
        return one.kind == other.kind &&
               (one.cable.card == other.cable.card ||
                (!one.cable.serial_port.empty() && one.cable.serial_port == other.cable.serial_port));
    }
    if (one.udp.is_multicast() && other.udp.is_multicast()) {
        return one.kind != PatchKind::cot && one.udp.ipv4 == other.udp.ipv4 && one.udp.port == other.udp.port &&
               one.udp.interface == other.udp.interface;
    }
    return one.udp.local_port == other.udp.local_port;
}

}  // namespace

KeyForms patch_options(PatchKind kind) {
    using enum KeyForm::Type;
    KeyForms udp{{"interface", text, "The network interface; by default the one that the system routes by"},
                 integer_key("local_port", udp_ports, "For unicast: the port to receive on; by default the same"),
                 integer_key("ttl", {1, 255}, "For multicast: by default 1, so that it passes no router")};
    const KeyForms detection{
        number_key("threshold_db", {-70, -10}, "Sound below this level is silence; by default -50 dB of full scale"),
        {"hang", time, "Silence for this long releases the floor; by default 600ms"}};
    switch (kind) {
        case PatchKind::rtp:
            return KeyForms{choice_key<RtpCodec>("codec", "By default pcmu"),
                            integer_key("payload_type", {96, 127}, "By default 0 for pcmu, 8 for pcma, 111 for opus")} +
                   udp + detection;
        case PatchKind::sound:
            return KeyForms{
                       {"ptt", text, "The serial port whose RTS keys the donor radio; by default none, for VOX"},
                       choice_key<CarrierPin>("carrier", "The pin that shows reception, in place of voice detection"),
                       {"carrier_inverted", flag, "The pin is off during reception"},
                       {"lead", time, "From PTT to the first sound; by default 250ms"}} +
                   detection;
        default:
            return udp;
    }
}

PatchAddress read_patch_address(std::string_view text) try {
    if (text.size() > longest_patch_address || on_one_line(printable(text)) != text) {
        refuse_patch(fmt::format("expected an address of at most {} bytes of plain text", longest_patch_address));
    }
    const std::size_t slashes = text.find("://");
    const auto* scheme = std::ranges::find(words_for<PatchKind>, text.substr(0, slashes));
    if (slashes == std::string_view::npos || scheme == words_for<PatchKind>.end()) {
        refuse_patch("expected GROUP=rtp://ADDRESS:PORT, GROUP=cot://ADDRESS:PORT or GROUP=sound://CARD");
    }
    PatchAddress address{std::string{text}, static_cast<PatchKind>(scheme - words_for<PatchKind>.begin())};
    const std::string_view rest = text.substr(slashes + 3);
    const std::string_view place = rest.substr(0, rest.find('?'));
    const Table options = options_in(rest.substr(std::min(place.size() + 1, rest.size())), patch_options(address.kind));
    if (address.kind == PatchKind::sound) {
        address.cable = read_cable(place, options);
    } else {
        address.udp = read_udp_address(address.kind, place, options);
    }
    // The first two are fixed by RFC 3551. The third is what ATAK's voice plug-in and OpenMANET use.
    constexpr std::array usual_payload_types{0, 8, 111};
    address.codec = options.choice<RtpCodec>("codec").value_or(address.codec);
    address.payload_type = static_cast<int>(
        options.integer("payload_type").value_or(usual_payload_types.at(static_cast<std::size_t>(address.codec))));
    VoiceDetection& detection = address.detection;
    detection.threshold_db = options.number("threshold_db").value_or(detection.threshold_db);
    detection.hang = options.duration("hang", 200ms, 5s).value_or(detection.hang);
    return address;
} catch (const InputError& error) {
    // A table's reader speaks of TOML, and an address has no quotes.
    std::string complaint = error.complaint();
    for (const std::string_view words : {", without quotes", " in quotes"}) {
        if (const std::size_t found = complaint.find(words); found != std::string::npos) {
            complaint.erase(found, words.size());
        }
    }
    refuse_patch(complaint);
}

void require_own_input(const PatchAddress& address, std::span<const PatchAddress> others) {
    for (const PatchAddress& other : others) {
        if (share_an_input(other, address)) {
            refuse_patch(
                fmt::format("the patches {} and {} would share an input; give each its own address, local_port, card "
                            "or serial port",
                            other.text, address.text));
        }
    }
}

// A group's name may have an equals sign too.
PatchPlan read_patch(std::string_view text) {
    const std::size_t equals = text.rfind('=', text.find("://"));
    if (equals == std::string_view::npos || equals == 0) {
        refuse_patch("it names no group; expected GROUP=ADDRESS, as in fire=rtp://239.192.41.1:38801");
    }
    PatchAddress address = read_patch_address(text.substr(equals + 1));
    return {composed(printable(text.substr(0, equals))), std::move(address)};
}

}  // namespace talkaround::app
