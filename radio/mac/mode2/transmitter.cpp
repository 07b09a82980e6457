#include "radio/mac/mode2/transmitter.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio {

Mode2Transmitter::Mode2Transmitter(const Pools& pools, Sharing sharing, Layer2Id source, Phy& phy,
                                   const RateChooser& rates, Mode2Receipts& receipts, Random random)
    : pools_(pools),
      sharing_(sharing),
      source_(source),
      phy_(phy),
      rates_(rates),
      receipts_(receipts),
      random_(random) {}

void Mode2Transmitter::send(OutgoingFrame frame, Instant now) {
    if (is_voice(frame.priority)) {
        RecentVoice& voice = recent_voice_[frame.destination];
        voice = {voice.room + segment_cost(frame.payload.size()), {frame.priority, frame.precedence.urgency > 0}};
    }
    SendQueue& queue = frame.priority == PacketPriority::bulk ? bulk_queue_ : queue_;
    queue.push(std::move(frame), now);
}

void Mode2Transmitter::withdraw(Ticket ticket) {
    queue_.withdraw(ticket);
    bulk_queue_.withdraw(ticket);
}

bool Mode2Transmitter::needs(int offset) const {
    if (offset == pools_.control.first) {
        return !idle();
    }
    const TrpMask used = subframes_in_use() | (bulk_ ? bulk_->home.mask : TrpMask{0});
    return used != 0 && (pools_.control.contains(offset) || (used & pools_.trp_bit(offset)) != 0);
}

void Mode2Transmitter::commit(Subframe subframe, bool taken, std::span<const Assignment> others, Instant now) {
    const int offset = offset_in_period(subframe);
    committed_period_end_ = subframe - offset + period_length;
    if (offset == pools_.control.first) {
        plan_period(period_of(subframe), now, others);
    }
    announcer_.commit(subframe, phy_);
    for (Stream& stream : streams_) {
        commit_data(stream, queue_, subframe, taken, others);
    }
    if (bulk_) {
        commit_data(*bulk_, bulk_queue_, subframe, taken, others);
    }
}

void Mode2Transmitter::plan_period(Period period, Instant now, std::span<const Assignment> others) {
    queue_.start_turn(now);
    bulk_queue_.start_turn(now);
    sharing_.start_period(others, period, random_);
    choose_streams();
    announcer_.start_period();
    for (Stream& stream : streams_) {
        place(stream, others);
    }
    std::erase_if(streams_, [&](const Stream& stream) {
        return stream.home.mask == 0 || !announcer_.announce(stream.sci, random_);
    });
    // A talker is deaf in two control subframes, so say it twice unless listeners have long known it. What defers
    // must not make its own sender miss a talker.
    for (const Stream& stream : streams_) {
        const bool steady = !stream.changed && recent_voice_.contains(stream.destination);
        if (!steady && !defers(entitlement_of(stream.sci).priority) && announcer_.count() < most_control_resources) {
            announcer_.announce(stream.sci, random_);
        }
    }
    plan_bulk(period, now, others);
    recent_voice_.clear();
}

// Voice that has been flowing keeps its stream even if no frame waits now: the next comes within the period.
void Mode2Transmitter::choose_streams() {
    std::vector<Address> active;
    active.reserve(most_streams);
    for (const auto& [destination, voice] : recent_voice_) {
        active.push_back(destination);
    }
    for (const Address destination : queue_.destinations()) {
        if (!recent_voice_.contains(destination) && sharing_.admits(entitlement_for(destination))) {
            active.push_back(destination);
        }
    }
    active.resize(std::min(active.size(), most_streams));
    std::erase_if(streams_, [&](const Stream& one) { return std::ranges::count(active, one.destination) == 0; });
    for (const Address destination : active) {
        if (std::ranges::count(streams_, destination, &Stream::destination) == 0) {
            streams_.push_back({.destination = destination,
                                .sci = {.mcs = stream_mcs,
                                        .timing_advance = random_.below<std::uint16_t>(stream_tags),
                                        .destination = sci_destination(destination)}});
        }
    }
}

Entitlement Mode2Transmitter::entitlement_for(Address destination) const {
    const auto voice = recent_voice_.find(destination);
    Entitlement own =
        voice != recent_voice_.end() ? voice->second.entitlement : Entitlement{queue_.front(destination)->priority};
    own.preempts = own.preempts || queue_.precedence(destination).urgency > 0;
    return own;
}

// It leaves the stream without a home if its pool has no subframes left.
void Mode2Transmitter::place(Stream& stream, std::span<const Assignment> all) {
    const Entitlement own = entitlement_for(stream.destination);
    const std::vector<Assignment> others = sharing_.obstacles(own, all);
    const TrpMask barred = subframes_in_use(&stream) | sharing_.barred(own);
    if (stream.home.mask == 0 || (stream.home.mask & barred) != 0) {
        stream.home = (own.preempts ? select_unshared : select_resource)(pools_.prbs(), others, barred, random_);
    }
    // A stream may have landed on one that is hidden from us. So it changes subchannel while a double talk would be
    // being found out, and for each copy of a message; otherwise it moves now and then. One that pre-empts is made room
    // for where it is.
    constexpr int restless_periods = 4;
    const auto voice = recent_voice_.find(stream.destination);
    const std::size_t expected = voice == recent_voice_.end() ? 0 : voice->second.room;
    const Period age = stream.periods++;
    // Each move risks a period of speech at a relay, which is deaf to some SCIs. And a chain of relays cures its own
    // hidden collisions: whoever comes after the collision falls silent.
    const bool in_chain = std::ranges::any_of(others, [&](const Assignment& other) {
        return other.sci.destination == stream.sci.destination && is_voice(entitlement_of(other.sci).priority);
    });
    const bool stands_fast = (in_chain && expected > 0) || (own.preempts && clash(stream.home, others) > 0);
    if (age > 0 && !stands_fast && (age < restless_periods || expected == 0)) {
        stream.home = sidestep(pools_.prbs(), stream.home, others, random_);
    }
    constexpr double wander = 1.0 / 16;
    const bool wanders = !own.preempts && !stands_fast && random_.chance(wander);
    if (wanders || should_move(stream, own, others)) {
        const DataResource elsewhere = select_resource(pools_.prbs(), others, barred, random_);
        if (wanders || clash(elsewhere, others) < clash(stream.home, others)) {
            stream.home = elsewhere;
        }
    }
    // A sender beside the listeners drowns the speech in its subframes, and one beside us drowns the receipts.
    if (expected > 0 && receipts_.take_silence()) {
        const DataResource elsewhere = select_unshared(pools_.prbs(), others, barred | stream.home.mask, random_);
        if (elsewhere.mask != 0 && clash(elsewhere, others) == 0) {
            stream.home = elsewhere;
        }
    }
    DataResource resource = stream.home;
    const std::size_t room =
        pools_.blocks_per_period(resource.mask) * (transport_block_bytes(stream_mcs, subchannel_prbs) - pdu_overhead);
    if (streams_.size() == 1 && queue_.backlog(stream.destination, PacketPriority::signalling) + expected > room) {
        // A talker's signalling waits behind its voice, so it has more to gain than from listening.
        resource = widen(resource, others, barred, expected > 0, random_).value_or(resource);
    }
    const Sci before = stream.sci;
    stream.sci.prbs = resource.prbs;
    stream.sci.trp = trp_index(resource.mask);
    stream.sci.timing_advance = timing_advance_for(stream_tag(before), own);
    stream.changed = stream.sci != before;
}

// Of two streams that clash the lower priority moves, and of equals the lower tag. The other moves now and then, in
// case it is unheard.
bool Mode2Transmitter::should_move(const Stream& stream, Entitlement own, std::span<const Assignment> others) {
    constexpr double unprompted = 0.2;
    return std::ranges::any_of(others, [&](const Assignment& other) {
        const Entitlement theirs = entitlement_of(other.sci);
        if (clash(stream.home, other) == 0 || (own.preempts && !theirs.preempts)) {
            return false;
        }
        return theirs.outranks(own) || (!own.outranks(theirs) && stream_tag(stream.sci) < stream_tag(other.sci)) ||
               random_.chance(unprompted);
    });
}

// A radio that sends anything else needs the rest of its time to listen.
void Mode2Transmitter::plan_bulk(Period period, Instant now, std::span<const Assignment> others) {
    const std::optional<Stream> before = std::exchange(bulk_, std::nullopt);
    const OutgoingFrame* next = bulk_queue_.front();
    if (next == nullptr || !streams_.empty()) {
        return;
    }
    const int tag = before ? stream_tag(before->sci) : random_.below(stream_tags);
    const auto room = sharing_.room_for_bulk(pools_.prbs(), tag, before.has_value(), others, period, random_);
    if (!room) {
        return;
    }
    const Rate rate = rates_.choose(*next, room->prbs.count, repeats_per_block, now);
    const Sci sci{.prbs = {room->prbs.first, rate.prbs},
                  .trp = trp_index(room->mask),
                  .mcs = rate.mcs,
                  .timing_advance = timing_advance_for(tag, {PacketPriority::bulk}),
                  .destination = sci_destination(next->destination)};
    if (announcer_.announce(sci, random_)) {
        bulk_ = {.destination = next->destination, .home = {sci.prbs, room->mask}, .sci = sci};
    }
}

void Mode2Transmitter::commit_data(Stream& stream, SendQueue& queue, Subframe subframe, bool taken,
                                   std::span<const Assignment> others) {
    const int offset = offset_in_period(subframe);
    const auto format = pools_.data_format(stream.sci, offset);
    if (!format) {
        return;
    }
    const TrpMask silenced = sharing_.silenced(stream.sci, others, period_of(subframe));
    if (format->repeat == 0) {
        stream.block.clear();
        const std::size_t size = transport_block_bytes(format->mcs, format->prbs.count);
        const bool is_bulk = &queue == &bulk_queue_;
        const bool worth_starting =
            is_bulk ? (silenced & pools_.trp_bit(offset)) == 0 : (*trp_mask(stream.sci.trp) & ~silenced) != 0;
        const MacPdu pdu{source_, stream.destination,
                         queue.take(stream.destination, worth_starting ? size - pdu_overhead : 0)};
        if (!pdu.segments.empty()) {
            stream.block = encode_pdu(pdu, size);
            ++blocks_sent_;
        }
    }
    if (taken || receipts_.listens_in(subframe, source_, stream.destination, stream.sci)) {
        return;
    }
    const bool low = defers(entitlement_of(stream.sci).priority);
    const bool yield = std::ranges::any_of(others, [&](const Assignment& other) {
        return other.confirmed + 1 >= period_of(subframe) && defers(entitlement_of(other.sci).priority) == low &&
               entitlement_of(other.sci).priority != PacketPriority::bulk &&
               (subframes_to_yield(stream.sci, subframes_in_use(), other) & pools_.trp_bit(offset)) != 0;
    });
    if (!stream.block.empty() && !yield && (silenced & pools_.trp_bit(offset)) == 0) {
        phy_.transmit(subframe, DataTransmission{*format, stream.block});
    }
}

TrpMask Mode2Transmitter::subframes_in_use(const Stream* except) const {
    TrpMask mask = 0;
    for (const Stream& stream : streams_) {
        if (&stream != except && stream.home.mask != 0) {
            mask |= *trp_mask(stream.sci.trp);
        }
    }
    return mask;
}

void Mode2Transmitter::report(Subframe now, std::vector<FrameProgress>& progress) {
    // What a neighbour sends in the same period is known only at the period's end.
    progress_.collect(queue_, committed_period_end_);
    progress_.collect(bulk_queue_, committed_period_end_);
    progress_.report(now, progress);
}

}  // namespace talkaround::radio
