#include "radio/mac/reservation/sender.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio {
namespace {

// Frames for which a link tries to get a channel. A unicast one needs two messages to get through, and an urgent one
// may have to ask several links before one yields.
constexpr int short_patience = 12;
constexpr int long_patience = 24;

// Frames for which a link that has carried voice is kept with nothing to send: longer than a microphone may stall.
constexpr int hang_frames = 4;

constexpr int troubles_to_move = 2;
constexpr int intrusions_to_leave = 4;
constexpr int unanswered_alone = 6;

// Speech that is late is of no use, and holds up what follows.
constexpr int most_attempts = 4;
constexpr int most_voice_attempts = 2;

}  // namespace

void LinkSender::plan(Subframe frame, Subframe current, Instant now) {
    queue_.start_turn(now);
    open_links(frame);
    for (OutgoingLink& link : links_) {
        const int patience = link.unicast() || link.precedence.urgency > 0 ? long_patience : short_patience;
        if (!link.holding && frame - link.waiting_since >= Subframe{patience} * frame_length) {
            give_up(link, frame);
        }
        make_way(link, frame);
    }
    // One without a channel goes first.
    std::ranges::stable_sort(links_, {}, [](const OutgoingLink& link) { return link.holding.has_value(); });
    for (OutgoingLink& link : links_) {
        if (!Reserver::wants_request(link, frame) || (!link.last_voice && !queue_.has_frames_for(link.destination))) {
            continue;
        }
        ChannelSet barred;
        for (const OutgoingLink& other : links_) {
            barred |= &other != &link && other.holding ? channels_in_slot(other.holding->slot()) : ChannelSet{};
        }
        if (reserver_.request(link, barred, frame, current)) {
            break;
        }
        if (link.preempted) {
            give_up(link, frame);
        }
    }
}

void LinkSender::open_links(Subframe frame) {
    // A talker's next frame may not have come yet.
    std::erase_if(links_, [&](const OutgoingLink& link) {
        const bool talking = link.last_voice && frame - *link.last_voice <= Subframe{hang_frames} * frame_length;
        return !link.holding && !talking && !queue_.has_frames_for(link.destination);
    });
    for (const Address destination : queue_.destinations()) {
        auto link = std::ranges::find(links_, destination, &OutgoingLink::destination);
        if (link == links_.end() && links_.size() < most_links) {
            link = links_.insert(link, {.destination = destination, .waiting_since = frame});
        }
        if (link == links_.end()) {
            continue;
        }
        const Precedence precedence = queue_.precedence(destination);
        if (!link->holding && precedence > link->precedence) {
            // The time that a lesser need has waited is not counted against it.
            *link = {.destination = destination, .waiting_since = frame, .last_voice = link->last_voice};
        }
        // The queue may just now hold none of a talker's speech, so a held link is only lowered by next_block().
        link->precedence = link->holding ? std::max(link->precedence, precedence) : precedence;
    }
}

// It would be deaf to a more urgent call of another of its groups. To refuse that call its channel could be to refuse
// it the last one.
void LinkSender::make_way(OutgoingLink& link, Subframe frame) const {
    for (const auto& [request, made] : responder_.bookings()) {
        if (!link.holding || link.must_move || request.yield || request.precedence.urgency <= link.precedence.urgency ||
            request.destination == link.destination || !receiver_.listens_to(request.destination)) {
            continue;
        }
        if (const ChannelSet slot = channels_in_slot(link.holding->slot()); (request.table & slot).any()) {
            link.must_move = true;
            link.next_request = frame;
            link.refused |= slot;
        }
    }
}

void LinkSender::give_up(OutgoingLink& link, Subframe frame) {
    losses_.push_back({link.destination, link.preempted});
    queue_.drop(link.destination);
    link = {.destination = link.destination, .waiting_since = frame};
}

void LinkSender::resolve(const std::optional<Response>& response, Subframe subframe) {
    const auto link = std::ranges::find(links_, reserver_.pending(), &OutgoingLink::destination);
    reserver_.resolve(link == links_.end() ? nullptr : &*link, response, subframe);
}

void LinkSender::hear_yield(const Request& request) {
    for (OutgoingLink& link : links_) {
        if (link.holding) {
            keep_only(link, kept_after(request, link.holding->channels(), link.destination, link.precedence));
        }
    }
}

// The last channel is kept for one more block, which tells the receivers.
void LinkSender::keep_only(OutgoingLink& link, const ChannelSet& kept) {
    if (link.holding && !link.yielding && kept != link.holding->channels()) {
        ++context_.counts.reservation.channels_yielded;
        link.yielding = kept.none();
        link.holding = Holding::within(kept).value_or(*link.holding);
    }
}

bool LinkSender::sends_in(int slot) const {
    return std::ranges::any_of(links_,
                               [&](const OutgoingLink& link) { return link.holding && link.holding->slot() == slot; });
}

void LinkSender::fill(Subframe start, int slot, Subframe current) {
    const auto found = std::ranges::find_if(
        links_, [&](const OutgoingLink& one) { return one.holding && one.holding->slot() == slot; });
    if (found == links_.end() || !context_.timebase.exists(start + found->holding->channel.first_repeat())) {
        return;
    }
    OutgoingLink& link = *found;
    const bool first = !link.flight;
    std::optional<Flight> again = read_feedback(link, current);
    check_slot(link, slot);
    Flight flight = again ? std::move(*again) : next_block(link, start);
    flight.holding = link.holding.value_or(Holding{});
    flight.start = start;

    const bool hangs = link.last_voice && start - *link.last_voice < Subframe{hang_frames} * frame_length;
    const bool awaits_ack = link.unicast() && flight.attempts > 0;
    const bool done = !hangs && !awaits_ack && !queue_.has_frames_for(link.destination);
    const bool closing = done || link.yielding || link.intrusions >= intrusions_to_leave;
    transmit(link, flight, closing, first);
    progress_.collect(queue_, last_before(start + repeats_per_block, round_end_offset) + frame_length);
    if (closing) {
        link = {.destination = link.destination,
                .precedence = link.precedence,
                .waiting_since = start,
                .refused = flight.holding.channels(),
                .last_voice = link.last_voice,
                .preempted = link.yielding};
    } else {
        link.flight = std::move(flight);
    }
}

// Gives the block back if it is to be sent again.
std::optional<LinkSender::Flight> LinkSender::read_feedback(OutgoingLink& link, Subframe current) {
    if (!link.flight) {
        return std::nullopt;
    }
    Flight& flight = *link.flight;
    const Subframe subframe = flight.start + ack_delays.at(flight.holding.slot());
    const bool is_recent = subframe < current && current - subframe < frame_length;
    const auto signals =
        is_recent ? context_.sense.signals(subframe, context_.plan.prbs_of(flight.holding.channel.subchannel()))
                  : std::nullopt;
    bool own = false;
    bool foreign = false;
    bool trouble = false;
    for (const AckSignal& ack : signals.value_or(std::vector<AckSignal>{})) {
        const ChannelSet named = Holding{ack.channel, ack.kind == AckSignal::Kind::protect_whole}.channels();
        if ((named & flight.holding.channels()).none()) {
            continue;
        }
        if (ack.kind == AckSignal::Kind::yield && link.holding) {
            keep_only(link, link.holding->channels() & ~named);
        }
        const bool is_ours =
            ack.channel == flight.holding.channel && ack.lot == context_.sense.lot_for(context_.self, subframe);
        own = own || (ack.protects() && is_ours);
        foreign = foreign || (ack.protects() && !is_ours);
        trouble = trouble || ack.kind == AckSignal::Kind::trouble;
    }
    if (flight.holding == link.holding) {
        note_protection(link, own || trouble, foreign);
        link.troubles = trouble ? link.troubles + 1 : 0;
        link.must_move = link.must_move || link.troubles >= troubles_to_move;
    }
    // Silence is likelier a lost ACK than a lost block, and so does not hold speech up.
    const bool failed = trouble || (!own && !flight.voice);
    if (!link.unicast() || !failed || flight.attempts == 0 ||
        flight.attempts == (flight.voice ? most_voice_attempts : most_attempts)) {
        return std::nullopt;
    }
    ++flight.attempts;
    ++context_.counts.reservation.retransmissions;
    return flight;
}

void LinkSender::note_protection(OutgoingLink& link, bool own, bool foreign) {
    link.unanswered = own ? 0 : std::min(link.unanswered + 1, unanswered_alone);
    if (foreign) {
        link.intrusions = own ? 0 : link.intrusions + 1;
        // Without speech to keep going, it is quicker for one of the two to let go and ask again.
        link.intrusions = !link.last_voice && context_.random.chance(0.5) ? intrusions_to_leave : link.intrusions;
        link.must_move = true;
        // The other may be talking to our own group, and a gap is the quickest way to find out.
        link.unanswered = std::max(link.unanswered, 1);
    }
}

// Two who send to one group in one slot are deaf to each other.
void LinkSender::check_slot(OutgoingLink& link, int slot) {
    for (const IncomingLink& other : receiver_.links()) {
        link.must_move = link.must_move || (other.destination == link.destination && other.holding.slot() == slot);
    }
}

// A large block hurries what is new. A far listener may miss it, and then has the repeats of a robust frame; but it
// must not miss speech, unless that has fallen behind. A block that a private link's one receiver misses hurries
// nothing.
BlockSize LinkSender::size_for(const OutgoingLink& link) const {
    const BlockSize largest = neighbourhood_.largest_block(link.destination);
    const BlockSize steady = std::min(largest, BlockSize::usual);
    const bool spares_speech = link.last_voice && largest != BlockSize::large;
    const PacketPriority lowest = spares_speech ? PacketPriority::voice : PacketPriority::signalling;
    const std::size_t urgent = queue_.fresh_backlog(link.destination, lowest);
    const BlockSize wanted = urgent <= room_in(steady)             ? steady
                             : urgent <= room_in(BlockSize::usual) ? BlockSize::usual
                                                                   : BlockSize::large;
    return link.unicast() ? std::min(wanted, largest) : wanted;
}

LinkSender::Flight LinkSender::next_block(OutgoingLink& link, Subframe start) {
    const bool voice = queue_.fresh_backlog(link.destination, PacketPriority::voice) > 0;
    if (voice) {
        link.last_voice = start;
        link.precedence = queue_.precedence(link.destination);
    }
    const BlockSize size = size_for(link);
    const MacPdu pdu{context_.self, link.destination, queue_.take(link.destination, room_in(size))};
    ++context_.counts.blocks_sent;
    return {.pdu = encode_pdu(pdu, FramePlan::block_bytes(size) - 1),
            .size = size,
            .voice = voice,
            .attempts = pdu.segments.empty() ? 0 : 1};
}

// While no receiver answers, nobody would tell us of another sender in this slot. So we leave a gap, and listen.
// Nor would anybody report a beacon of another timing that falls in the slot, and that needs a gap of two subframes.
void LinkSender::transmit(const OutgoingLink& link, const Flight& flight, bool closing, bool first) {
    const auto& [channel, whole] = flight.holding;
    const int repeats = whole ? repeats_per_block : repeats_per_block / 2;
    const bool can_spare = whole && neighbourhood_.largest_block(link.destination) == BlockSize::large;
    const double share = !can_spare ? (first ? 0 : 0.3) : (first ? 1 : 0.8);
    const bool listens = !link.unicast() && link.unanswered > 0 && context_.random.chance(share);
    const int gap_length = whole && link.unanswered == unanswered_alone ? 2 : 1;
    const int gap = listens ? context_.random.below(repeats - gap_length + 1) : repeats;
    Bytes block = flight.pdu;
    block.push_back(encode(Trailer{link.precedence, channel.half(), whole, closing}));
    for (int count = 0; count < repeats; ++count) {
        if (const int repeat = channel.first_repeat() + count; count < gap || count >= gap + gap_length) {
            const DataFormat format =
                context_.plan.data_format(channel.subchannel(), sci_destination(link.destination), flight.size, repeat);
            context_.transmit(flight.start + repeat, DataTransmission{format, block});
        }
    }
}

OwnUse LinkSender::own_use() const {
    OwnUse use;
    for (const OutgoingLink& link : links_) {
        if (link.holding) {
            use.deaf |= channels_in_slot(link.holding->slot());
        }
        if (link.holding && link.last_voice) {
            use.voice_to = link.destination;
            use.deaf_to_that = channels_in_slot(link.holding->slot());
        }
    }
    return use;
}

void LinkSender::report(Subframe now, LinkOutput& output) {
    progress_.collect(queue_, now);
    progress_.report(now, output.progress);
    std::ranges::copy(std::exchange(losses_, {}), std::back_inserter(output.losses));
}

}  // namespace talkaround::radio
