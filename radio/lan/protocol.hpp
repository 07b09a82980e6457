#pragma once

#include <cstdint>
#include <vector>

#include "core/basic/random.hpp"
#include "core/basic/throttle.hpp"
#include "radio/lan/outbox.hpp"
#include "radio/lan/receipts.hpp"
#include "radio/lan/survey.hpp"
#include "radio/link.hpp"
#include "radio/recent_marks.hpp"

namespace talkaround::radio::lan {

struct Packet {
    Bytes bytes;
    std::uint8_t dscp = 0;
};

/// The LAN link without its sockets: datagrams go in before advance(), and come out after it.
class Protocol final : public Link {
public:
    /// It starts with no network. No two radios may have the same `random`.
    Protocol(Layer2Id self, Random random);

    void set_connected(bool connected);
    /// `waited` is as in IncomingFrame.
    void receive(ByteView bytes, Instant now, Duration waited = {});
    std::vector<Packet> take_packets();

    void listen_to(std::span<const Address> destinations) override;
    void send(OutgoingFrame frame, Instant now) override;
    void withdraw(Ticket ticket) override { outbox_.withdraw(ticket); }
    void confirm(Layer2Id sender, Address destination, Instant now) override;
    void advance(Instant now, LinkOutput& output) override;
    Instant next_deadline() const override;
    bool up() const override { return connected_; }
    LinkTiming timing() const override;

    /// A block is a datagram.
    LinkCounters counters() const override { return counters_; }

    std::size_t peers() const { return survey_.peers(); }
    std::uint64_t duplicates() const { return duplicates_; }

private:
    Outbox::Conditions conditions() const;
    void drop(Ticket ticket);
    void lose(const OutgoingFrame& frame);
    void review(Instant now);
    void report(Instant now, std::vector<Receipt> receipts = {});
    void emit(std::variant<CarriedFrame, Report> body, PacketPriority priority, Instant now);

    Layer2Id self_;
    Random random_;
    SenderId sender_;
    bool connected_ = false;
    std::vector<Address> destinations_;
    Outbox outbox_;
    Random marks_key_;
    RecentMarks recent_;
    std::uint32_t next_sequence_ = 0;

    ReceiptSchedule receipts_;
    Survey survey_;
    Survey::Findings findings_;
    LinkTiming told_;
    int greetings_left_;  ///< Reports still to send before silence means that nobody is there.
    Report last_report_;
    Instant next_review_;
    Instant next_report_;
    Instant next_extra_report_;
    Throttle extra_reports_;

    LinkOutput news_;
    std::vector<Packet> packets_;
    LinkCounters counters_;
    std::uint64_t duplicates_ = 0;
};

}  // namespace talkaround::radio::lan
