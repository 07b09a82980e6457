#include "radio/mac/reservation/responder.hpp"

#include <algorithm>

namespace talkaround::radio {
namespace {

// Frames, its own included, until a new link shows on the ACK channels; and until a freed channel has been taken.
constexpr int frames_booked = 3;
constexpr int frames_booked_by_yield = 6;

// So many requests in one frame, where a collision counts as two, are a rush. Those who are refused ask again within
// four frames.
constexpr std::size_t contending_requests = 2;
constexpr Subframe contention_lasts = 4 * Subframe{frame_length};

// Two of an urgent link's notices.
constexpr Subframe urgent_notice_life = 16 * Subframe{frame_length};

Subframe frame_of(Subframe subframe) {
    return subframe / frame_length;
}

bool holds_in(const Booking& booking, Subframe subframe) {
    return frame_of(subframe) - frame_of(booking.made) <
           (booking.request.yield ? frames_booked_by_yield : frames_booked);
}

}  // namespace

std::vector<ClearRequest> Responder::receive_requests(Subframe subframe) {
    const int turn = offset_in_frame(subframe) - first_request_offset;
    if (turn == 0) {
        round_.clear();
        collided_.clear();
        receipt_.reset();
        rejected_ = false;
        context_.bulk.forget_stale(subframe);
        context_.near_far.forget_stale(subframe);
        std::erase_if(bookings_, [&](const Booking& booking) { return !holds_in(booking, subframe); });
        std::erase_if(urgent_notices_, [&](const auto& one) { return subframe - one.second > urgent_notice_life; });
    }
    const Reception reception = context_.phy.receive(
        subframe, {.blind = context_.plan.control_search(ControlKind::request, turn, request_subframes)});
    const auto channel_of = [turn](int process) { return turn + process * request_subframes; };
    std::ranges::transform(reception.collided, std::back_inserter(collided_), channel_of);
    std::vector<ClearRequest> clear_requests;
    for (const auto& [process, block, snr] : reception.data) {
        const int channel = channel_of(process);
        if (const auto request = decode_request(block, context_.plan)) {
            hear(*request, channel, snr, subframe);
        } else if (const auto link = decode_link_notice(block, context_.plan)) {
            if (receiver_.listens_to(link->destination) && !context_.near_far.is_decoding(*link, subframe)) {
                context_.near_far.expect(*link, power_of(channel, snr, subframe), subframe);
            }
            if (link->precedence.urgency > 0) {
                urgent_notices_.emplace_back(*link, subframe);
            }
            if (link->wants_receipt && receiver_.is_playing(link->source, link->destination, subframe)) {
                receipt_ = context_.plan.receipt_code(channel, link->holding);
            }
        } else if (const auto clear = decode_clear_request(block, context_.plan)) {
            context_.near_far.hear(*clear, power_of(channel, snr, subframe), subframe);
            clear_requests.push_back(*clear);
        } else if (const auto bulk = decode_bulk_notice(block, context_.plan)) {
            context_.bulk.post(*bulk, subframe);
        } else {
            continue;
        }
        ++context_.counts.control_decoded;
    }
    if (round_.size() + 2 * collided_.size() >= contending_requests) {
        contended_until_ = subframe + contention_lasts;
    }
    return clear_requests;
}

float Responder::power_of(int channel, float snr, Subframe subframe) const {
    return context_.sense.power_of(context_.plan.control_format(ControlKind::request, channel).prbs, snr, subframe);
}

void Responder::hear(const Request& request, int channel, float snr, Subframe subframe) {
    if (request.source == context_.self) {
        return;
    }
    const Holding holding = Holding::within(request.table).value_or(Holding{});
    const bool to_group = request.destination.kind == Address::Kind::group;
    const bool for_us = receiver_.listens_to(request.destination);
    const bool matters = !request.yield && (for_us || (to_group && context_.near_far.wants(holding.slot())));
    round_.push_back({channel, request, matters ? power_of(channel, snr, subframe) : 0});
    if (request.yield) {
        receiver_.hear_yield(request);
    } else if (for_us && to_group) {
        context_.near_far.expect({request.source, request.destination, request.precedence, holding},
                                 round_.back().power, subframe);
    }
    if (request.yield || to_group) {
        book(request, subframe);
    }
}

std::optional<Response> Responder::receive_responses(Subframe subframe) {
    // A radio that has sent a reject code cannot tell which others were sent. A booking that is kept in error would
    // have it refuse the retries as well.
    for (const auto& [channel, request, power] : round_) {
        if (!request.yield && (rejected_ || context_.sense.hears(context_.plan.reject_code(channel), subframe))) {
            cancel_booking(request);
        }
    }
    std::optional<Response> ours;
    const Search search{.blind = context_.plan.control_search(ControlKind::response)};
    for (const DecodedData& decoded : context_.phy.receive(subframe, search).data) {
        const auto response = decode_response(decoded.block, context_.plan);
        context_.counts.control_decoded += response ? 1 : 0;
        if (response && response->requester == context_.self) {
            ours = response;
        } else if (const auto likely =
                       response ? Holding::chosen_by(response->requester, response->grant) : std::nullopt) {
            book({.source = response->requester,
                  .destination = Address::unit(response->source),
                  .table = likely->channels()},
                 subframe);
        }
    }
    return ours;
}

void Responder::book(const Request& request, Subframe subframe) {
    cancel_booking(request);
    bookings_.push_back({request, subframe});
}

void Responder::cancel_booking(const Request& request) {
    std::erase_if(bookings_, [&](const Booking& old) {
        return old.request.source == request.source && old.request.destination == request.destination;
    });
}

ChannelSet Responder::booked(Layer2Id source, Precedence precedence, Subframe subframe) const {
    ChannelSet channels;
    for (const Booking& booking : bookings_) {
        const Request& request = booking.request;
        if (request.source != source && frame_of(booking.made) < frame_of(subframe) && holds_in(booking, subframe) &&
            (!request.yield || request.precedence >= precedence)) {
            channels |= request.table;
        }
    }
    return channels;
}

ChannelSet Responder::held_at(int urgency) const {
    ChannelSet channels;
    for (const auto& [notice, heard] : urgent_notices_) {
        if (notice.precedence.urgency >= urgency) {
            channels |= notice.holding.channels();
        }
    }
    return channels;
}

// There is room for one answer. Without it a unicast request fails, and any other is granted.
void Responder::answer(Subframe subframe, Subframe now, const OwnUse& own) {
    const HeardRequest* unicast = nullptr;
    std::optional<int> refused;
    for (const HeardRequest& heard : round_) {
        const Request& request = heard.request;
        if (request.yield || !receiver_.listens_to(request.destination)) {
            continue;
        }
        if (request.destination.kind == Address::Kind::unit) {
            unicast = unicast == nullptr || request.precedence > unicast->request.precedence ? &heard : unicast;
        } else if (refuses(heard, subframe, now, own) && (!refused || context_.random.chance(0.5))) {
            refused = heard.channel;
        }
    }
    if (unicast != nullptr) {
        return grant(*unicast, subframe, now, own);
    }
    for (const HeardRequest& heard : round_) {
        if (const auto slot = refused ? std::nullopt : advice_for(heard, now, own)) {
            return context_.transmit(subframe, context_.plan.advice_code(heard.channel, *slot));
        }
    }
    if (!refused && !collided_.empty()) {
        refused = collided_[context_.random.below(collided_.size())];
    }
    if (refused) {
        context_.transmit(subframe, context_.plan.reject_code(*refused));
        rejected_ = true;
    } else if (receipt_) {
        context_.transmit(subframe, *receipt_);
    }
}

// A slot in which the requester would be drowned is granted only if it offers no other, and is then cleared.
void Responder::grant(const HeardRequest& heard, Subframe subframe, Subframe now, const OwnUse& own) {
    const Request& request = heard.request;
    ChannelSet free = request.table & ~context_.sense.busy_data(request.table, now) & ~own.deaf &
                      ~booked(request.source, request.precedence, subframe);
    for (int slot = 0; slot < slot_count; ++slot) {
        const ChannelSet rest = free & ~channels_in_slot(slot);
        if (rest.any() && rest != free && context_.near_far.would_be_drowned(heard.power, first_lane(slot), now)) {
            free = rest;
        }
    }
    const Response response = respond(request, round_, free);
    context_.transmit(subframe, DataTransmission{context_.plan.control_format(ControlKind::response, heard.channel),
                                                 encode(response)});
    if (const auto likely = Holding::chosen_by(request.source, response.grant)) {
        book({.source = request.source, .destination = request.destination, .table = likely->channels()}, subframe);
        context_.near_far.expect({request.source, request.destination, request.precedence, *likely}, heard.power,
                                 subframe);
    }
}

// Nothing if the slot that a group's link has asked for will do, as far as this radio can tell.
std::optional<int> Responder::advice_for(const HeardRequest& heard, Subframe now, const OwnUse& own) {
    const Request& request = heard.request;
    const auto asked = Holding::within(request.table);
    if (heard.power == 0 || !asked || request.destination.kind == Address::Kind::unit) {
        return std::nullopt;
    }
    NearFarControl& near_far = context_.near_far;
    const bool for_us = receiver_.listens_to(request.destination);
    const auto is_drowned = [&](Holding holding) {
        return for_us && near_far.would_be_drowned(heard.power, holding, now);
    };
    const bool drowned = is_drowned(*asked);
    // This radio would not move for an urgent call to another group if its own is as urgent, and would miss the alert.
    const bool misses_a_mayday = for_us && request.precedence.urgency > 0 &&
                                 request.precedence.urgency <= own.precedence.urgency &&
                                 (request.table & own.deaf_to_that).any();
    if (!drowned && !misses_a_mayday && !own.hides(request) &&
        !near_far.would_drown(request, heard.power, asked->slot(), now)) {
        return std::nullopt;
    }
    const int direction = 1 + heard.channel % 2;  // Listeners who would give the same advice must give the same slot.
    for (const int step : {direction, slot_count - direction}) {
        const Holding lane = first_lane((asked->slot() + step) % slot_count);
        const bool has_its_floor = std::ranges::any_of(near_far.wanted(), [&](const WantedLink& link) {
            return link.destination == request.destination && link.holding.slot() == lane.slot();
        });
        if (!has_its_floor && !(for_us && own.deaf[lane.channel.index]) && !is_drowned(lane) &&
            !near_far.would_drown(request, heard.power, lane.slot(), now)) {
            return lane.slot();
        }
    }
    return drowned ? std::optional{asked->slot()} : std::nullopt;
}

bool Responder::refuses(const HeardRequest& heard, Subframe subframe, Subframe now, const OwnUse& own) const {
    const Request& request = heard.request;
    const ChannelSet& asked = request.table;
    // A talker and two relays fill all the slots, so a higher precedence is only advised, and this radio moves if it
    // must.
    return gives_way(heard, round_) || (own.hides(request) && request.precedence <= own.precedence) ||
           (asked & booked(request.source, request.precedence, subframe)).any() ||
           context_.sense.busy_data(asked, now).any();
}

}  // namespace talkaround::radio
