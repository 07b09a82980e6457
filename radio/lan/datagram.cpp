#include "radio/lan/datagram.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio::lan {
namespace {

constexpr std::uint8_t version = 1;
constexpr std::uint8_t frame_kind = 0;
constexpr std::uint8_t report_kind = 1;
constexpr std::uint8_t measuring_flag = 0x01;

void append_body(Bytes& out, const CarriedFrame& carried) {
    append_number(out, carried.number, 4);
    append_id(out, carried.frame.source);
    append_number(out, static_cast<std::uint8_t>(carried.frame.destination.kind), 1);
    append_id(out, carried.frame.destination.id);
    append_number(out, static_cast<unsigned>(carried.frame.priority) << 3U | bits_of(carried.frame.precedence), 1);
    append(out, carried.frame.payload);
}

void append_body(Bytes& out, const Report& report) {
    append_number(out, report.measuring ? measuring_flag : 0, 1);
    append_number(out, report.spread / 1ms, 2);
    append_number(out, report.losses.size(), 1);
    for (const auto [from, percent] : report.losses) {
        append_number(out, static_cast<std::uint32_t>(from), 4);
        append_number(out, percent, 1);
    }
    if (report.receipts) {
        append_number(out, report.receipts->size(), 1);
        for (const auto [talker, destination] : *report.receipts) {
            append_id(out, talker);
            append_number(out, static_cast<std::uint8_t>(destination.kind), 1);
            append_id(out, destination.id);
        }
    }
}

bool read_body(ByteReader& in, CarriedFrame& carried) {
    carried.number = in.number<std::uint32_t>();
    carried.frame.source = in.number<Layer2Id>(layer2_id_size);
    carried.frame.destination.kind = in.number<Address::Kind>();
    carried.frame.destination.id = in.number<Layer2Id>(layer2_id_size);
    const auto standing = in.number<unsigned>(1);
    carried.frame.priority = static_cast<PacketPriority>((standing >> 3U) % packet_priority_count);
    carried.frame.precedence = precedence_in(standing);
    carried.frame.payload.assign(in.rest().begin(), in.rest().end());
    return carried.frame.destination.kind <= Address::Kind::unit;
}

// Whatever follows is left for later versions of the program.
bool read_body(ByteReader& in, Report& report) {
    report.measuring = (in.number<std::uint8_t>() & measuring_flag) != 0;
    report.spread = 1ms * in.number<std::uint16_t>();
    const auto count = in.number<std::size_t>(1);
    if (count > Report::most_losses) {
        return false;
    }
    report.losses.resize(count);
    for (Report::Loss& loss : report.losses) {
        loss = {in.number<SenderId>(), in.number<std::uint8_t>()};
    }
    if (in.rest().empty()) {
        return true;
    }
    const auto receipts = in.number<std::size_t>(1);
    if (receipts > Report::most_receipts) {
        return false;
    }
    return std::ranges::all_of(report.receipts.emplace(receipts), [&](Receipt& receipt) {
        receipt = {in.number<Layer2Id>(layer2_id_size),
                   {in.number<Address::Kind>(), in.number<Layer2Id>(layer2_id_size)}};
        return receipt.destination.kind <= Address::Kind::unit;
    });
}

}  // namespace

Bytes encode(const Datagram& datagram) {
    Bytes out;
    append_number(out, version, 1);
    append_number(out, std::holds_alternative<Report>(datagram.body) ? report_kind : frame_kind, 1);
    append_number(out, static_cast<std::uint32_t>(datagram.sender), 4);
    append_number(out, datagram.sequence, 4);
    append_number(out, datagram.sent, 4);
    std::visit([&](const auto& body) { append_body(out, body); }, datagram.body);
    return out;
}

std::optional<Datagram> decode(ByteView bytes) {
    ByteReader in(bytes);
    const bool ours = in.number<std::uint8_t>() == version;
    const auto kind = in.number<std::uint8_t>();
    if (!ours || kind > report_kind || bytes.size() > largest_datagram) {
        return std::nullopt;
    }
    Datagram datagram{in.number<SenderId>(), in.number<std::uint32_t>(), in.number<std::uint32_t>()};
    if (kind == report_kind) {
        datagram.body = Report{};
    }
    const bool sound = std::visit([&](auto& body) { return read_body(in, body); }, datagram.body);
    return sound && !in.overrun() ? std::optional{std::move(datagram)} : std::nullopt;
}

}  // namespace talkaround::radio::lan
