#pragma once

#include <span>

#include "core/basic/random.hpp"
#include "radio/mac/access.hpp"
#include "radio/mac/reservation/messages.hpp"

// The rules by which requests for channels are granted, refused and settled.

namespace talkaround::radio {

/// A request and the LREQ channel that it came on.
struct HeardRequest {
    int channel = 0;
    Request request;
    float power = 0;  ///< See CarrierSense::power_of. 0 if it does not matter to this radio.
};

/// A unicast receiver's answer. `round` is all that it has decoded in this frame, the request included.
Response respond(const Request& request, std::span<const HeardRequest> round, const ChannelSet& non_busy_data);

ChannelSet usable(const Response& response, Precedence own, Contention strategy, Random& random);

/// Whether a request for a group must give way to another in the same frame: one for the same channel, or for the same
/// group and slot, whose sender it could not hear. The higher precedence wins, and then the lower LREQ channel.
bool gives_way(const HeardRequest& heard, std::span<const HeardRequest> round);

/// What a link keeps of its channels when a Yield-Request asks for some. Its second is anybody's for the asking; its
/// last goes only to a graver need, or to one who overrides it on its own floor.
ChannelSet kept_after(const Request& yield, const ChannelSet& held, Address destination, Precedence precedence);

}  // namespace talkaround::radio
