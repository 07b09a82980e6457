#pragma once

#include "radio/link.hpp"
#include "radio/mac/mode2/receiver.hpp"
#include "radio/mac/mode2/transmitter.hpp"
#include "radio/sync/timebase.hpp"

namespace talkaround::radio {

/// Sidelink Mode 2 as a link: each radio chooses its own resources, away from those that it has decoded as in use.
class Mode2Mac final : public Link {
public:
    /// It does nothing but queue frames until the timebase runs.
    Mode2Mac(const Pools& pools, Layer2Id source, Phy& phy, Random random, const Timebase& timebase,
             Sharing sharing = Sharing::defer);

    void listen_to(std::span<const Address> destinations) override { receiver_.listen_to(destinations); }
    void send(OutgoingFrame frame, Instant now) override { transmitter_.send(std::move(frame), now); }
    void withdraw(Ticket ticket) override { transmitter_.withdraw(ticket); }
    void confirm(Layer2Id sender, Address destination, Instant now) override;
    void advance(Instant now, LinkOutput& output) override;
    Instant next_deadline() const override;
    LinkTiming timing() const override;
    LinkCounters counters() const override;

private:
    void commit(Subframe current, Instant now);

    const Timebase& timebase_;
    Pools pools_;
    Mode2Receipts receipts_;
    Mode2Receiver receiver_;
    RateChooser rates_;
    Mode2Transmitter transmitter_;
    Subframe next_to_receive_ = 0;
    Subframe next_to_commit_ = 0;
};

}  // namespace talkaround::radio
