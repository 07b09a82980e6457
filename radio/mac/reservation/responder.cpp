#include "radio/mac/reservation/responder.hpp"

#include <algorithm>

namespace talkaround::radio {
namespace {

// Frames, its own included, until a new link shows on the ACK channels; and until a freed channel has been taken.
constexpr int frames_booked = 3;
constexpr int frames_booked_by_yield = 6;

Subframe frame_of(Subframe subframe) {
    return subframe / frame_length;
}

bool holds_in(const Booking& booking, Subframe subframe) {
    return frame_of(subframe) - frame_of(booking.made) <
           (booking.request.yield ? frames_booked_by_yield : frames_booked);
}

}  // namespace

void Responder::receive_requests(Subframe subframe) {
    const int turn = offset_in_frame(subframe) - first_request_offset;
    if (turn == 0) {
        round_.clear();
        collided_.clear();
        rejected_ = false;
        context_.bulk.forget_stale(subframe);
        std::erase_if(bookings_, [&](const Booking& booking) { return !holds_in(booking, subframe); });
    }
    const Reception reception = context_.phy.receive(
        subframe, {.blind = context_.plan.control_search(ControlKind::request, turn, request_subframes)});
    const auto channel_of = [turn](int process) { return turn + process * request_subframes; };
    std::ranges::transform(reception.collided, std::back_inserter(collided_), channel_of);
    for (const DecodedData& decoded : reception.data) {
        if (const auto notice = decode_bulk_notice(decoded.block, context_.plan)) {
            ++context_.counts.control_decoded;
            context_.bulk.post(*notice, subframe);
        }
        const auto request = decode_request(decoded.block, context_.plan);
        if (!request || request->source == context_.self) {
            continue;
        }
        ++context_.counts.control_decoded;
        round_.push_back({channel_of(decoded.process), *request});
        if (request->yield) {
            receiver_.hear_yield(*request);
        }
        if (request->yield || request->destination.kind == Address::Kind::group) {
            book(*request, subframe);
        }
    }
}

std::optional<Response> Responder::receive_responses(Subframe subframe) {
    // A radio that has sent a reject code cannot tell which others were sent. A booking that is kept in error would
    // have it refuse the retries as well.
    for (const auto& [channel, request] : round_) {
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
    if (!refused && !collided_.empty()) {
        refused = collided_[context_.random.below(collided_.size())];
    }
    if (unicast != nullptr) {
        const Request& request = unicast->request;
        const ChannelSet busy = context_.sense.busy_data(request.table, now) | own.deaf |
                                booked(request.source, request.precedence, subframe);
        const Response response = respond(request, round_, ~busy);
        context_.transmit(
            subframe,
            DataTransmission{context_.plan.control_format(ControlKind::response, unicast->channel), encode(response)});
        if (const auto likely = Holding::chosen_by(request.source, response.grant)) {
            book({.source = request.source, .destination = request.destination, .table = likely->channels()}, subframe);
        }
    } else if (refused) {
        context_.transmit(subframe, context_.plan.reject_code(*refused));
        rejected_ = true;
    }
}

bool Responder::refuses(const HeardRequest& heard, Subframe subframe, Subframe now, const OwnUse& own) const {
    const Request& request = heard.request;
    const ChannelSet& asked = request.table;
    return gives_way(heard, round_) || (own.voice_to == request.destination && (asked & own.deaf_to_that).any()) ||
           (asked & booked(request.source, request.precedence, subframe)).any() ||
           context_.sense.busy_data(asked, now).any();
}

}  // namespace talkaround::radio
