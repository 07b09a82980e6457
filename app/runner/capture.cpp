#include "app/runner/capture.hpp"

// Big-endian throughout: pcapng allows either order, and the exported-PDU header allows only this one.

namespace talkaround::app {
namespace {

constexpr std::uint32_t section_header_block = 0x0A0D0D0A;
constexpr std::uint32_t interface_block = 1;
constexpr std::uint32_t packet_block = 6;
constexpr std::uint32_t byte_order_magic = 0x1A2B3C4D;
constexpr int exported_pdu_link = 252;

constexpr int end_of_options = 0;
constexpr int interface_name_option = 2;
constexpr int dissector_name_tag = 12;

// Of Wireshark's mac-lte-framed header.
constexpr int fdd_radio = 1;
constexpr int uplink = 0;
constexpr int sidelink_rnti = 8;
constexpr int payload_tag = 1;
constexpr int ue_tag = 3;
constexpr int frame_and_subframe_tag = 4;

constexpr std::size_t padded(std::size_t size) {
    return (size + 3) / 4 * 4;
}

// A list of one option. The length is the caller's, because pcapng leaves the padding out and exported PDUs count it.
void append_only_option(Bytes& out, int code, std::string_view value, std::size_t length) {
    append_number(out, code, 2);
    append_number(out, length, 2);
    append(out, bytes_of(value));
    out.resize(padded(out.size()));
    append_number(out, end_of_options, 4);
}

Bytes framed(const Exercise::Sent& block, radio::Subframe subframe) {
    constexpr int subframes_per_frame = 10;
    constexpr int frame_numbers = 1024;
    Bytes out{fdd_radio, uplink, sidelink_rnti, ue_tag};
    append_number(out, block.unit + 1, 2);
    append_number(out, frame_and_subframe_tag, 1);
    append_number(out, (subframe / subframes_per_frame % frame_numbers) << 4 | subframe % subframes_per_frame, 2);
    append_number(out, payload_tag, 1);
    append(out, block.packet);
    return out;
}

}  // namespace

Capture::Capture(const std::filesystem::path& path, const Scenario& scenario) : file_(path) {
    constexpr std::uint32_t version_1_0 = 0x0001'0000;
    constexpr std::uint64_t unknown_length = UINT64_MAX;
    Bytes section;
    append_number(section, byte_order_magic, 4);
    append_number(section, version_1_0, 4);
    append_number(section, unknown_length, 8);
    write_block(section_header_block, section);
    for (const UnitPlan& unit : scenario.units) {
        Bytes interface;
        append_number(interface, exported_pdu_link, 2);
        append_number(interface, 0, 6);  // Reserved, and no limit on a packet's length.
        append_only_option(interface, interface_name_option, unit.name, unit.name.size());
        write_block(interface_block, interface);
    }
}

void Capture::write(const Exercise::Tick& tick) {
    for (const auto& [unit, packet] : tick.floor_messages) {
        write_packet(tick.at, unit, "rtcp", packet);
    }
    for (const Exercise::Sent& block : tick.blocks) {
        write_packet(tick.at, block.unit, "mac-lte-framed", framed(block, radio::subframe_at(tick.at)));
    }
}

void Capture::write_packet(Instant at, std::size_t unit, std::string_view dissector, ByteView content) {
    Bytes packet;
    append_only_option(packet, dissector_name_tag, dissector, padded(dissector.size()));
    append(packet, content);
    Bytes body;
    append_number(body, unit, 4);
    append_number(body, at.time_since_epoch() / 1us, 8);
    append_number(body, packet.size(), 4);  // As captured
    append_number(body, packet.size(), 4);  // As sent
    append(body, packet);
    write_block(packet_block, body);
}

void Capture::write_block(std::uint32_t type, ByteView body) {
    constexpr std::size_t framing = 12;
    const std::size_t length = padded(body.size()) + framing;
    Bytes block;
    append_number(block, type, 4);
    append_number(block, length, 4);
    append(block, body);
    block.resize(padded(block.size()));
    append_number(block, length, 4);
    file_.write({reinterpret_cast<const char*>(block.data()), block.size()});
}

}  // namespace talkaround::app
