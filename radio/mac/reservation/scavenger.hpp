#pragma once

#include "radio/mac/progress.hpp"
#include "radio/mac/reservation/neighbourhood.hpp"
#include "radio/mac/reservation/sender.hpp"

namespace talkaround::radio {

/// Sends the frames that defer, in lanes that no link holds. Nothing is reserved or protected, so there is nothing to
/// yield: a message takes one free lane at a time, and bulk whole slots, of which it gives notice.
class Scavenger {
public:
    Scavenger(MacContext& context, const LinkReceiver& receiver, const Responder& responder, const LinkSender& sender,
              const Neighbourhood& neighbourhood, const RateChooser& rates)
        : context_(context),
          receiver_(receiver),
          responder_(responder),
          sender_(sender),
          neighbourhood_(neighbourhood),
          rates_(rates) {}

    void send(OutgoingFrame frame, Instant now);
    void withdraw(Ticket ticket);

    bool idle() const { return messages_.empty() && bulk_.empty() && !message_slot_ && !notice_; }

    /// For the frame that starts with this subframe, after the links have been planned.
    void plan(Subframe frame, Subframe current, Instant now);

    bool sends_in(int slot) const { return message_slot_ == slot || (notice_ && notice_->slots[slot]); }

    /// Commits the whole of the slot that starts with this subframe.
    void fill(Subframe start, int slot, Subframe current);

    void report(Subframe now, std::vector<FrameProgress>& progress);
    Subframe next_report() const { return std::min(progress_.next_report(messages_), progress_.next_report(bulk_)); }
    std::uint64_t dropped() const { return progress_.dropped(); }

private:
    ChannelSet taken(Subframe current) const;
    bool is_needed(int slot, Subframe current) const;
    std::optional<int> slot_for_message(const ChannelSet& used, Subframe current);
    std::optional<BulkNotice> room_for_bulk(const ChannelSet& used, Subframe current, Instant now);
    void give_notice(const std::optional<BulkNotice>& notice, Subframe frame);
    void send_message(Subframe start, int slot, Subframe current);
    void send_bulk(Subframe start);
    Bytes next_block(SendQueue& queue, Address destination, std::size_t size, Subframe start);

    MacContext& context_;
    const LinkReceiver& receiver_;
    const Responder& responder_;
    const LinkSender& sender_;
    const Neighbourhood& neighbourhood_;
    const RateChooser& rates_;
    SendQueue messages_;
    SendQueue bulk_;
    ProgressReporter progress_;
    std::optional<int> message_slot_;   ///< In this frame.
    std::optional<BulkNotice> notice_;  ///< Likewise.
    int notice_age_ = 0;                ///< In frames.
};

}  // namespace talkaround::radio
