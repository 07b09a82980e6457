#include "radio/mac/reservation/scavenger.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio {
namespace {

/// Subchannels side by side.
struct LaneRun {
    int first = 0;
    int count = 0;
};

LaneRun widest_run(const ChannelSet& lanes, int slot, int subchannels) {
    LaneRun widest;
    LaneRun run;
    for (int subchannel = 0; subchannel < subchannels; ++subchannel) {
        run = lanes[DataChannel::at(subchannel, slot, 0).index] ? LaneRun{run.first, run.count + 1}
                                                                : LaneRun{subchannel + 1, 0};
        widest = run.count > widest.count ? run : widest;
    }
    return widest;
}

}  // namespace

void Scavenger::send(OutgoingFrame frame, Instant now) {
    SendQueue& queue = frame.priority == PacketPriority::bulk ? bulk_ : messages_;
    queue.push(std::move(frame), now);
}

void Scavenger::withdraw(Ticket ticket) {
    messages_.withdraw(ticket);
    bulk_.withdraw(ticket);
}

void Scavenger::plan(Subframe frame, Subframe current, Instant now) {
    messages_.start_turn(now);
    bulk_.start_turn(now);
    const ChannelSet used = messages_.empty() && bulk_.empty() ? ChannelSet{} : taken(current);
    give_notice(room_for_bulk(used, current, now), frame);
    message_slot_ = messages_.empty() ? std::nullopt : slot_for_message(used, current);
}

// What links hold or have asked for.
ChannelSet Scavenger::taken(Subframe current) const {
    ChannelSet channels = context_.sense.acks(current).busy;
    for (const Booking& booking : responder_.bookings()) {
        channels |= booking.request.table;
    }
    return channels;
}

// This radio sends in it, has to listen in it, or would drown a link there.
bool Scavenger::is_needed(int slot, Subframe current) const {
    return sender_.sends_in(slot) || receiver_.has_link_in(slot) || context_.near_far.drowned_by_us(slot, current) ||
           std::ranges::any_of(responder_.bookings(), [&](const Booking& booking) {
               return receiver_.listens_to(booking.request.destination) &&
                      (booking.request.table & channels_in_slot(slot)).any();
           });
}

// The quietest, where its leakage troubles the fewest.
std::optional<int> Scavenger::slot_for_message(const ChannelSet& used, Subframe current) {
    std::optional<int> best;
    std::size_t most_free = 0;
    const int first = context_.random.below(slot_count);
    for (int step = 0; step < slot_count; ++step) {
        const int slot = (first + step) % slot_count;
        const std::size_t free = whole_lanes(context_.plan.channels() & channels_in_slot(slot) & ~used).count();
        if (free > most_free && !is_needed(slot, current) && !context_.bulk.fills(slot, current)) {
            best = slot;
            most_free = free;
        }
    }
    return best;
}

// Two slots on an idle carrier, and one beside any link. Either way a lane stays free in another slot, so that a press
// waits for nothing.
std::optional<BulkNotice> Scavenger::room_for_bulk(const ChannelSet& used, Subframe current, Instant now) {
    const OutgoingFrame* next = bulk_.front();
    // Senders of bulk take turns, a round each. Of two who began together, the higher id goes on.
    const auto has_the_turn = [&](const BulkBoard::Entry& other) {
        return other.notice.source != context_.self && other.in_force(current) &&
               (!notice_ || other.notice.source > context_.self);
    };
    if (next == nullptr || !sender_.idle() || std::ranges::any_of(context_.bulk.entries(), has_the_turn)) {
        return std::nullopt;
    }
    const ChannelSet lanes = whole_lanes(context_.plan.channels() & ~used);
    std::vector<std::pair<int, LaneRun>> open;
    const int first = context_.random.below(slot_count);
    for (int step = 0; step < slot_count; ++step) {
        const int slot = (first + step) % slot_count;
        if (const LaneRun run = widest_run(lanes, slot, context_.plan.subchannels());
            run.count > 0 && !is_needed(slot, current)) {
            open.emplace_back(slot, run);
        }
    }
    if (open.size() < 2) {
        return std::nullopt;
    }
    // Receivers may miss a notice, so it stays where it is if that is as good.
    std::ranges::stable_sort(open, std::greater{}, [&](const auto& one) {
        return std::pair{one.second.count, notice_ && notice_->slots[one.first]};
    });
    const auto [slot, run] = open.front();
    BulkNotice notice{
        context_.self, next->destination, {}, run.first, rates_.choose(*next, run.count * lane_prbs, 1, now)};
    notice.slots.set(slot);
    if (used.none() && open.size() == slot_count) {
        notice.slots.set(open[1].first);
    }
    return notice;
}

// A new one is given twice.
void Scavenger::give_notice(const std::optional<BulkNotice>& notice, Subframe frame) {
    notice_age_ = std::exchange(notice_, notice) == notice ? notice_age_ + 1 : 0;
    if (notice && (notice_age_ == 1 || notice_age_ % BulkBoard::frames_between_notices == 0) &&
        context_.may_send_request(frame)) {
        const int channel = context_.send_request(frame, encode(*notice));
        context_.bulk.post(*notice, frame + FramePlan::request_offset(channel));
    }
}

// Requests and receivers that have been heard since the plan count too.
void Scavenger::fill(Subframe start, int slot, Subframe current) {
    if (is_needed(slot, current) || !context_.timebase.exists(start + repeats_per_block - 1)) {
        return;
    }
    if (message_slot_ == slot) {
        send_message(start, slot, current);
    } else if (sender_.idle() && (notice_->channels() & channels_in_slot(slot) & taken(current)).none()) {
        send_bulk(start);
    }
}

void Scavenger::send_message(Subframe start, int slot, Subframe current) {
    const OutgoingFrame* next = messages_.front();
    const ChannelSet open = context_.plan.channels() & channels_in_slot(slot) & ~taken(current);
    // Its own last block, or another's, may be what is sensed, so a lane that has carried something is only second
    // best.
    const ChannelSet clear = whole_lanes(open & ~context_.sense.busy_data(open, current));
    const auto lane =
        Holding::chosen_by(static_cast<Layer2Id>(context_.random.next()), clear.any() ? clear : whole_lanes(open));
    if (next == nullptr || !lane || context_.bulk.fills(slot, current) ||
        (clear.none() && context_.random.chance(0.5))) {
        return;
    }
    const Address destination = next->destination;
    const bool is_long = messages_.backlog(destination, PacketPriority::presence) > room_in(BlockSize::usual);
    const BlockSize size =
        std::min(neighbourhood_.largest_block(destination), is_long ? BlockSize::large : BlockSize::usual);
    const Bytes block = next_block(messages_, destination, FramePlan::block_bytes(size), start);
    for (int repeat = 0; repeat < repeats_per_block && !block.empty(); ++repeat) {
        const DataFormat format =
            context_.plan.data_format(lane->channel.subchannel(), sci_destination(destination), size, repeat);
        context_.transmit(start + repeat, DataTransmission{format, block});
    }
}

void Scavenger::send_bulk(Subframe start) {
    Bytes block;
    for (int subframe = 0; subframe < repeats_per_block; ++subframe) {
        const DataFormat format = notice_->format(context_.plan, subframe);
        if (format.repeat == 0) {
            block =
                next_block(bulk_, notice_->destination, transport_block_bytes(format.mcs, format.prbs.count), start);
        }
        if (!block.empty()) {
            context_.transmit(start + subframe, DataTransmission{format, block});
        }
    }
}

// Empty if nothing waits.
Bytes Scavenger::next_block(SendQueue& queue, Address destination, std::size_t size, Subframe start) {
    const MacPdu pdu{context_.self, destination, queue.take(destination, room_in(size))};
    if (pdu.segments.empty()) {
        return {};
    }
    ++context_.counts.blocks_sent;
    progress_.collect(queue, start + repeats_per_block);
    Bytes block = encode_pdu(pdu, size - 1);
    block.push_back(encode(Trailer{.whole = true, .closing = true}));
    return block;
}

void Scavenger::report(Subframe now, std::vector<FrameProgress>& progress) {
    progress_.collect(messages_, now);
    progress_.collect(bulk_, now);
    progress_.report(now, progress);
}

}  // namespace talkaround::radio
