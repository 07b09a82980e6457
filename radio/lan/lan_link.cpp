#include "radio/lan/lan_link.hpp"

namespace talkaround::radio::lan {

LanLink::LanLink(std::string interface, Layer2Id self, Random random)
    : network_(std::move(interface)), protocol_(self, random) {
    protocol_.set_connected(network_.connected());
}

void LanLink::advance(Instant now, LinkOutput& output) {
    network_.maintain(now);
    protocol_.set_connected(network_.connected());
    // First, so that a rival's request is delivered before ours counts as aired.
    network_.receive([&](ByteView datagram) { protocol_.receive(datagram, now); });
    protocol_.advance(now, output);
    for (const Packet& packet : protocol_.take_packets()) {
        sends_failed_ += network_.send(packet.bytes, packet.dscp);
    }
}

}  // namespace talkaround::radio::lan
