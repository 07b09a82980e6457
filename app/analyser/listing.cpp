#include "app/analyser/listing.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "app/analyser/message_listing.hpp"
#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

using radio::Beacon;
using radio::Sci;

// A subframe at the very start of a recording can be measured as a hair before it.
double time_ms(const Decode& decode) {
    return std::max(0.0, decode.timing.start / 1ms);
}

std::string hex(const Bytes& bytes) {
    return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string_view channel_of(const Decode& decode) {
    using Name = std::string_view;
    return std::visit(
        Overloaded{[](const Beacon&) -> Name { return "psbch"; }, [](const Sci&) -> Name { return "pscch"; },
                   [](const TransportBlock&) -> Name { return "pssch"; },
                   [](const LaneBlock&) -> Name { return "pssch"; },
                   [](const FrameMessage& message) { return message_channel(message); }},
        decode.content);
}

std::string row(std::string_view time, std::string_view channel, std::string_view snr, std::string_view content) {
    return fmt::format("{:>11}  {:<7}  {:>7}  {}", time, channel, snr, content);
}

std::string describe(const Beacon& beacon, const radio::Timing& timing) {
    const radio::Mib& mib = beacon.mib;
    return fmt::format("id {}, {} PRB, frame {}.{}, {} coverage, {:+} Hz", beacon.slss_id, mib.bandwidth_prb, mib.frame,
                       mib.subframe, mib.in_coverage ? "in" : "out of", std::lround(timing.frequency));
}

std::string describe(const Sci& sci, const radio::Timing& /*timing*/) {
    return fmt::format("to {}, PRB {}-{}, MCS {}, T-RPT {}", sci.destination, sci.prbs.first, sci.prbs.end() - 1,
                       sci.mcs, sci.trp);
}

std::string describe_block(std::uint8_t destination, const Bytes& payload) {
    constexpr std::size_t digits_shown = 32;
    const std::string digits = hex(payload);
    return fmt::format("to {}, {} bytes: {}{}", destination, payload.size(), digits.substr(0, digits_shown),
                       digits.size() > digits_shown ? "..." : "");
}

std::string describe(const TransportBlock& block, const radio::Timing& /*timing*/) {
    return describe_block(block.sci.destination, block.payload);
}

std::string describe(const LaneBlock& block, const radio::Timing& /*timing*/) {
    return describe_block(block.destination, block.payload);
}

std::string describe(const FrameMessage& message, const radio::Timing& /*timing*/) {
    return message_summary(message);
}

std::string fields(const Beacon& beacon, const radio::Timing& timing) {
    const radio::Mib& mib = beacon.mib;
    return fmt::format(
        R"("slss_id": {}, "bandwidth_prb": {}, "frame": {}, "subframe": {}, "in_coverage": {}, "offset_hz": {})",
        beacon.slss_id, mib.bandwidth_prb, mib.frame, mib.subframe, mib.in_coverage, std::lround(timing.frequency));
}

std::string fields(const Sci& sci, const radio::Timing& /*timing*/) {
    return fmt::format(R"("first_prb": {}, "prb_count": {}, "mcs": {}, "trp": {}, "destination": {}, )"
                       R"("timing_advance": {})",
                       sci.prbs.first, sci.prbs.count, sci.mcs, sci.trp, sci.destination, sci.timing_advance);
}

std::string block_fields(std::uint8_t destination, const Bytes& payload) {
    return fmt::format(R"("destination": {}, "payload": "{}")", destination, hex(payload));
}

std::string fields(const TransportBlock& block, const radio::Timing& /*timing*/) {
    return block_fields(block.sci.destination, block.payload);
}

std::string fields(const LaneBlock& block, const radio::Timing& /*timing*/) {
    return block_fields(block.destination, block.payload);
}

std::string fields(const FrameMessage& message, const radio::Timing& /*timing*/) {
    return message_fields(message);
}

}  // namespace

std::string table_heading() {
    return row("Time, ms", "Channel", "SNR, dB", "Content");
}

std::string table_row(const Decode& decode) {
    return row(fmt::format("{:.3f}", time_ms(decode)), channel_of(decode),
               decode.snr ? fmt::format("{:.1f}", decode.snr->value) : "",
               std::visit([&](const auto& content) { return describe(content, decode.timing); }, decode.content));
}

std::string table_totals(const DecodeCounts& counts) {
    std::string text = fmt::format("Decoded {} psbch, {} pscch, {} pssch", counts.beacons, counts.scis, counts.blocks);
    if (counts.requests + counts.responses + counts.presences > 0) {
        text += fmt::format(", {} lreq, {} lrsp, {} beacon", counts.requests, counts.responses, counts.presences);
    }
    return text;
}

std::string json_line(const Decode& decode) {
    return fmt::format(R"({{"channel": "{}", {}{}, "t_ms": {:.4f}}})", channel_of(decode),
                       std::visit([&](const auto& content) { return fields(content, decode.timing); }, decode.content),
                       decode.snr ? fmt::format(R"(, "snr_db": {:.1f})", decode.snr->value) : "", time_ms(decode));
}

}  // namespace talkaround::app
