#include "radio/mac/reservation/tables.hpp"

#include <algorithm>

namespace talkaround::radio {
namespace {

int slot_of(const Request& request) {
    return Holding::within(request.table).value_or(Holding{}).slot();
}

}  // namespace

Response respond(const Request& request, std::span<const HeardRequest> round, const ChannelSet& non_busy_data) {
    Response response{
        .source = request.destination.id, .requester = request.source, .grant = request.table & non_busy_data};
    for (const auto& [channel, other, power] : round) {
        if (other.source != request.source && (other.table & response.grant).any()) {
            response.contending |= other.table & response.grant;
            response.best_rival = std::max(response.best_rival, other.precedence);
            ++response.rivals;
        }
    }
    return response;
}

ChannelSet usable(const Response& response, Precedence own, Contention strategy, Random& random) {
    ChannelSet channels = response.grant;
    for (std::size_t channel = 0; channel < channels.size(); ++channel) {
        if (channels[channel] && response.contending[channel]) {
            channels[channel] = (strategy == Contention::priority && own > response.best_rival) ||
                                (strategy == Contention::random && random.below(response.rivals + 1) == 0);
        }
    }
    return channels;
}

bool gives_way(const HeardRequest& heard, std::span<const HeardRequest> round) {
    const Request& own = heard.request;
    return std::ranges::any_of(round, [&](const HeardRequest& rival) {
        const Request& other = rival.request;
        const bool clashes =
            (other.table & own.table).any() || (other.destination == own.destination && slot_of(other) == slot_of(own));
        const bool wins =
            other.precedence != own.precedence ? other.precedence > own.precedence : rival.channel < heard.channel;
        return other.source != own.source && other.destination.kind == Address::Kind::group && !other.yield &&
               clashes && wins;
    });
}

ChannelSet kept_after(const Request& yield, const ChannelSet& held, Address destination, Precedence precedence) {
    const bool outranked = yield.precedence.urgency > precedence.urgency ||
                           (yield.destination == destination && yield.precedence > precedence);
    if (const ChannelSet rest = held & ~yield.table; rest.any() || outranked) {
        return rest;
    }
    return Holding{Holding::within(held).value_or(Holding{}).channel}.channels() & held;
}

}  // namespace talkaround::radio
