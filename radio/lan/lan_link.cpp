#include "radio/lan/lan_link.hpp"

#include <utility>

namespace talkaround::radio::lan {

LanLink::LanLink(std::string interface, Layer2Id self, Random random)
    : network_(std::move(interface)), protocol_(self, random) {
    protocol_.set_connected(network_.connected());
}

void LanLink::advance(Instant now, LinkOutput& output) {
    network_.maintain(now);
    protocol_.set_connected(network_.connected());
    constexpr Duration shortest_stall = 1s;
    if (const Duration gap = now - std::exchange(advanced_, now); gap >= shortest_stall) {
        backlog_age_ += gap;
    }
    // First, so that a rival's request is delivered before ours counts as aired.
    bool received = false;
    network_.receive([&](ByteView datagram) {
        received = true;
        protocol_.receive(datagram, now, backlog_age_);
    });
    // One call takes only so many, so a backlog lasts until a call finds nothing.
    backlog_age_ = received ? backlog_age_ : Duration{};
    protocol_.advance(now, output);
    for (const Packet& packet : protocol_.take_packets()) {
        sends_failed_ += network_.send(packet.bytes, packet.dscp);
    }
}

}  // namespace talkaround::radio::lan
