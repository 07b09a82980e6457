#include "radio/mac/reservation/reservation_mac.hpp"

#include <algorithm>

namespace talkaround::radio {
namespace {

// A subframe is committed as the one this far before it begins. A host that wakes late still leaves `transmit_lead`.
constexpr Subframe commit_ahead = answer_gap - 1;

// Long enough to have found any frame that there is, and before anybody starts one.
constexpr Duration hello_after = 200ms;
constexpr Duration hello_spread = 100ms;

// The subframes at whose start something has been heard that should not wait: requests, or a slot's blocks.
constexpr bool ends_a_wait(int offset) {
    return offset == first_request_offset + request_subframes ||
           std::ranges::count(slot_offsets, offset - repeats_per_block) > 0;
}

}  // namespace

ReservationMac::ReservationMac(const MacSettings& settings, Layer2Id source, Phy& phy, Random random,
                               Timebase& timebase)
    : bandwidth_(settings.bandwidth),
      context_(settings.bandwidth, settings.share.value_or(PrbRange{0, prb_count(settings.bandwidth)}), source, phy,
               timebase, random),
      sender_(context_, receiver_, responder_, neighbourhood_, settings.contention),
      hello_(timebase.instant_of({}) + hello_after + Duration{context_.random.below(hello_spread.count())}) {}

void ReservationMac::send(OutgoingFrame frame, Instant now) {
    only_listens_ = false;
    // A file would take minutes at long range.
    frame.long_range = frame.long_range && frame.priority != PacketPriority::bulk;
    if (defers(frame.priority) && !frame.long_range) {
        scavenger_.send(std::move(frame), now);
    } else {
        sender_.send(std::move(frame), now);
    }
}

void ReservationMac::withdraw(Ticket ticket) {
    sender_.withdraw(ticket);
    scavenger_.withdraw(ticket);
}

void ReservationMac::confirm(Layer2Id sender, Address destination, Instant /*now*/) {
    receiver_.confirm(sender, destination, next_to_receive_ + confirmation_span / 1ms);
}

void ReservationMac::overhear(const Sighting& sighting, Instant now) {
    if (const auto id = read_link_level_beacon(sighting.beacon)) {
        neighbourhood_.note({*id, now});
    }
}

void ReservationMac::advance(Instant now, LinkOutput& output) {
    const Timebase& timebase = context_.timebase;
    if (!timebase.running()) {
        if (now >= hello_) {
            context_.phy.send_beacon({timebase.reading(now + commit_horizon)},
                                     link_level_beacon(context_.self, bandwidth_));
            hello_ = never;
        }
        return;
    }
    const Subframe current = timebase.subframe_at(now);
    const std::size_t known = output.frames.size();
    while (next_to_receive_ < current) {
        if (is_empty_slot(next_to_receive_, current)) {
            receive_long(next_to_receive_, output);
            next_to_receive_ += repeats_per_block;
        } else if (const Subframe subframe = next_to_receive_++; timebase.exists(subframe)) {
            receive(subframe, now, output);
        }
    }
    if (const auto received = std::span{output.frames}.subspan(known); !received.empty()) {
        rates_.note(received, now);
        neighbourhood_.note_use(received, now);
    }
    // Across a shift, the subframe that is due has a number further on.
    const Subframe due = timebase.subframe_at(now + std::chrono::milliseconds{commit_ahead});
    for (next_to_commit_ = std::max(next_to_commit_, due - 1); next_to_commit_ <= due; ++next_to_commit_) {
        if (may_commit(next_to_commit_) && timebase.exists(next_to_commit_) &&
            timebase.start_of(next_to_commit_) - now >= std::chrono::milliseconds{transmit_lead}) {
            commit(next_to_commit_, current, now);
        }
    }
    if (!only_listens_) {
        sender_.report(current, output);
        scavenger_.report(current, output.progress);
        only_listens_ = !has_traffic() && !awaits_response() && next_report() == no_report;
    }
}

bool ReservationMac::has_traffic() const {
    return !only_listens_ && (!sender_.idle() || !scavenger_.idle());
}

Subframe ReservationMac::next_report() const {
    return only_listens_ ? no_report : std::min(sender_.next_report(), scavenger_.next_report());
}

// Whether a slot starts with this subframe, has ended, and has no block for this radio.
bool ReservationMac::is_empty_slot(Subframe subframe, Subframe current) const {
    const int offset = offset_in_frame(subframe);
    const auto slot = slot_at(offset);
    return slot && offset == slot_offsets.at(*slot) && subframe + repeats_per_block <= current &&
           subframe >= context_.timebase.resumes_at() && !receiver_.may_have_blocks(subframe);
}

void ReservationMac::receive_long(Subframe start, LinkOutput& output) {
    if (long_range_ == LongRangeUse::none) {
        return;
    }
    const std::vector<DecodedLong> blocks = receiver_.receive_long(start, output.frames);
    if (long_range_ == LongRangeUse::probing) {
        prober_.hear(start, blocks, receiver_.take_loss(), output.distances);
    }
}

void ReservationMac::receive(Subframe subframe, Instant now, LinkOutput& output) {
    const int offset = offset_in_frame(subframe);
    if (const auto slot = slot_at(offset)) {
        receiver_.receive(subframe, *slot, output.frames);
        if (offset == slot_offsets.at(*slot) + repeats_per_block - 1) {
            receive_long(subframe + 1 - repeats_per_block, output);
        }
    } else if (offset >= first_request_offset && offset < first_request_offset + request_subframes) {
        for (const ClearRequest& request : responder_.receive_requests(subframe)) {
            sender_.hear(request, subframe);
        }
        for (const auto& [channel, request, power] : responder_.round()) {
            if (request.yield && FramePlan::request_offset(channel) == offset) {
                sender_.hear_yield(request);
            }
        }
    } else if (offset == response_offset) {
        sender_.resolve(responder_.receive_responses(subframe), subframe);
    } else if (Neighbourhood::owns(subframe)) {
        neighbourhood_.receive(subframe, now);
    }
}

// A radio that is sending must keep its other slots free to hear an override.
bool ReservationMac::may_probe(Subframe start, int slot) const {
    return long_range_ == LongRangeUse::probing && prober_.is_due(start) && !has_traffic() &&
           !receiver_.has_link_in(slot);
}

bool ReservationMac::may_commit(Subframe subframe) const {
    const int offset = offset_in_frame(subframe);
    if (offset == first_request_offset) {
        // The first frame gives it the ACK channels to go by.
        return (has_traffic() || context_.near_far.is_worried(subframe - offset)) && subframe > frame_length;
    }
    if (offset == response_offset) {
        return responder_.may_answer() && !awaits_response();
    }
    if (const auto slot = slot_acknowledged_at(offset)) {
        return receiver_.has_link_in(*slot);
    }
    if (const auto slot = slot_at(offset)) {
        return offset == slot_offsets.at(*slot) &&
               (may_probe(subframe, *slot) ||
                (!only_listens_ && (sender_.sends_in(*slot) || scavenger_.sends_in(*slot))));
    }
    return Neighbourhood::owns(subframe) && neighbourhood_.may_send(subframe);
}

void ReservationMac::commit(Subframe subframe, Subframe current, Instant now) {
    const int offset = offset_in_frame(subframe);
    if (offset == first_request_offset) {
        plan(subframe - offset, current, now);
    } else if (offset == response_offset) {
        responder_.answer(subframe, current, sender_.own_use());
    } else if (const auto acknowledged = slot_acknowledged_at(offset)) {
        receiver_.acknowledge(subframe, *acknowledged, sender_.sends_in(*acknowledged));
    } else if (const auto slot = slot_at(offset)) {
        if (sender_.sends_in(*slot)) {
            sender_.fill(subframe, *slot, current);
        } else if (may_probe(subframe, *slot)) {
            prober_.send(subframe, *slot, current, responder_.booked(context_.self, {}, subframe - offset));
        } else {
            scavenger_.fill(subframe, *slot, current);
        }
    } else {
        neighbourhood_.commit(subframe, now);
    }
}

// In the order of their claims to the frame's one message in an LREQ channel.
void ReservationMac::plan(Subframe frame, Subframe current, Instant now) {
    sender_.plan(frame, current, now);
    if (context_.may_send_request(frame)) {
        const int least_urgency = responder_.is_contended(frame) ? 1 : 0;
        if (const auto request = context_.near_far.clear_request(frame, current, least_urgency, sender_.own_use().deaf,
                                                                 context_.random)) {
            context_.send_request(frame, encode(*request));
        }
    }
    sender_.give_notice(frame);
    scavenger_.plan(frame, current, now);
}

Instant ReservationMac::next_deadline() const {
    const Timebase& timebase = context_.timebase;
    if (!timebase.running()) {
        return hello_;
    }
    Subframe wake = next_to_receive_ + 1;
    while (!ends_a_wait(offset_in_frame(wake)) &&
           (offset_in_frame(wake) != response_offset + 1 || !awaits_response())) {
        ++wake;
    }
    wake = std::min(wake, next_report());
    const Instant deadline = timebase.start_of(wake);
    // No later one can be due by then, even across a shift.
    const Subframe last = std::max(wake, timebase.resumes_at()) + commit_ahead;
    for (Subframe commit = next_to_commit_; commit <= last; ++commit) {
        if (may_commit(commit) && timebase.exists(commit)) {
            return std::min(deadline, timebase.start_of(commit) - std::chrono::milliseconds{commit_ahead});
        }
    }
    return deadline;
}

LinkTiming ReservationMac::timing() const {
    constexpr Duration frame = std::chrono::milliseconds{frame_length};
    // At worst a frame just misses the commitment of an LREQ, and is aired at the end of the next one's round.
    constexpr std::chrono::milliseconds to_round_end{commit_ahead + round_end_offset - first_request_offset + 1};
    // Blocks come like clockwork. The jitter allows for a move to another slot, or a shift of the timing.
    return {.turn = frame, .latency = 2 * frame + to_round_end, .jitter = 12ms, .has_long_range = true};
}

LinkCounters ReservationMac::counters() const {
    LinkCounters counters = context_.counts;
    counters.frames_dropped = sender_.dropped() + scavenger_.dropped();
    counters.frames_incomplete = receiver_.incomplete();
    return counters;
}

}  // namespace talkaround::radio
