#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "radio/lan/network.hpp"
#include "radio/lan/protocol.hpp"

namespace talkaround::radio::lan {

/// The protocol on real sockets. Arrivals have no deadline: advance it after Network::wait(), or every few ms.
class LanLink final : public Link {
public:
    /// Throws as Network does.
    LanLink(std::string interface, Layer2Id self, Random random);

    void listen_to(std::span<const Address> destinations) override { protocol_.listen_to(destinations); }
    void send(OutgoingFrame frame, Instant now) override { protocol_.send(std::move(frame), now); }
    void withdraw(Ticket ticket) override { protocol_.withdraw(ticket); }
    void confirm(Layer2Id sender, Address destination, Instant now) override {
        protocol_.confirm(sender, destination, now);
    }
    void advance(Instant now, LinkOutput& output) override;
    Instant next_deadline() const override { return protocol_.next_deadline(); }
    bool up() const override { return protocol_.up(); }
    LinkTiming timing() const override { return protocol_.timing(); }
    LinkCounters counters() const override { return protocol_.counters(); }

    const Network& network() const { return network_; }
    const Protocol& protocol() const { return protocol_; }
    std::uint64_t sends_failed() const { return sends_failed_; }

private:
    Network network_;
    Protocol protocol_;
    Instant advanced_ = never;
    Duration backlog_age_{};  ///< The length of the stall in which the sockets have filled.
    std::uint64_t sends_failed_ = 0;
};

}  // namespace talkaround::radio::lan
