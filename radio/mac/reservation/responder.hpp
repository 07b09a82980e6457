#pragma once

#include <vector>

#include "radio/mac/reservation/receiver.hpp"
#include "radio/mac/reservation/tables.hpp"

namespace talkaround::radio {

/// Channels that another radio has asked for, which its receivers cannot be protecting yet.
struct Booking {
    Request request;
    Subframe made = 0;
};

/// What this radio is sending, as far as that decides whom it can receive.
struct OwnUse {
    ChannelSet deaf;                  ///< All the channels of the slots that it sends in.
    std::optional<Address> voice_to;  ///< Where it is talking.
    ChannelSet deaf_to_that;          ///< All the channels of that link's slot.
};

/// Hears everybody's LREQs and LRSPs, and answers the requests that are for us.
class Responder {
public:
    Responder(MacContext& context, LinkReceiver& receiver) : context_(context), receiver_(receiver) {}

    /// For one of the LREQ subframes.
    void receive_requests(Subframe subframe);

    /// For the LRSP subframe. Gives the response that is for us, if there is one.
    std::optional<Response> receive_responses(Subframe subframe);

    /// Those of the latest frame.
    std::span<const HeardRequest> round() const { return round_; }

    bool may_answer() const { return !round_.empty() || !collided_.empty(); }

    /// Decides what to send in the LRSP subframe.
    void answer(Subframe subframe, Subframe now, const OwnUse& own);

    /// What others have booked in frames before that of `subframe`, against a request by `source`.
    ChannelSet booked(Layer2Id source, Precedence precedence, Subframe subframe) const;

    std::span<const Booking> bookings() const { return bookings_; }

private:
    void book(const Request& request, Subframe subframe);
    void cancel_booking(const Request& request);
    bool refuses(const HeardRequest& heard, Subframe subframe, Subframe now, const OwnUse& own) const;

    MacContext& context_;
    LinkReceiver& receiver_;
    std::vector<HeardRequest> round_;
    std::vector<int> collided_;
    bool rejected_ = false;
    std::vector<Booking> bookings_;  ///< At most the requests and responses of a few frames.
};

}  // namespace talkaround::radio
