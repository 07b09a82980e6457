#pragma once

#include "radio/mac/reservation/neighbourhood.hpp"
#include "radio/mac/reservation/prober.hpp"
#include "radio/mac/reservation/scavenger.hpp"
#include "radio/mac/reservation/sender.hpp"

namespace talkaround::radio {

/// Packet reservation as a link: a sender asks for DATA channels, and keeps them until it releases them. It wakes the
/// parts at their subframes of the frame. docs/design/reservation.md has the frame and the procedures.
class ReservationMac final : public Link {
public:
    /// It sets the timebase's advance. Until the timebase runs it queues frames, and sends one link-level beacon.
    ReservationMac(const MacSettings& settings, Layer2Id source, Phy& phy, Random random, Timebase& timebase);

    void listen_to(std::span<const Address> destinations) override { receiver_.listen_to(destinations); }
    void use_long_range(LongRangeUse use) override { long_range_ = use; }
    void send(OutgoingFrame frame, Instant now) override;
    void withdraw(Ticket ticket) override;
    void confirm(Layer2Id sender, Address destination, Instant now) override;
    void overhear(const Sighting& sighting, Instant now) override;
    void advance(Instant now, LinkOutput& output) override;
    Instant next_deadline() const override;
    LinkTiming timing() const override;
    LinkCounters counters() const override;

private:
    bool is_empty_slot(Subframe subframe, Subframe current) const;
    void receive_long(Subframe start, LinkOutput& output);
    void receive(Subframe subframe, Instant now, LinkOutput& output);

    bool may_probe(Subframe start, int slot) const;
    bool may_commit(Subframe subframe) const;
    void commit(Subframe subframe, Subframe current, Instant now);
    void plan(Subframe frame, Subframe current, Instant now);
    bool has_traffic() const;
    bool awaits_response() const { return !only_listens_ && sender_.awaits_response(); }
    Subframe next_report() const;

    Bandwidth bandwidth_;
    MacContext context_;
    LinkReceiver receiver_{context_};
    Responder responder_{context_, receiver_};
    Neighbourhood neighbourhood_{context_};
    LinkSender sender_;
    RateChooser rates_;
    Scavenger scavenger_{context_, receiver_, responder_, sender_, neighbourhood_, rates_};
    Prober prober_{context_};
    LongRangeUse long_range_ = LongRangeUse::none;
    Instant hello_;
    Subframe next_to_receive_ = 0;
    Subframe next_to_commit_ = 0;
    bool only_listens_ = true;  ///< Neither sending part has anything to do or report, so neither need be asked.
};

}  // namespace talkaround::radio
