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
    Precedence precedence;            ///< Of that link.

    /// Whether the request is for this radio's own floor, in the slot in which it talks or repeats.
    bool hides(const Request& request) const {
        return voice_to == request.destination && (request.table & deaf_to_that).any();
    }
};

/// Hears everybody's LREQs and LRSPs, and answers the requests that are for us.
class Responder {
public:
    Responder(MacContext& context, LinkReceiver& receiver) : context_(context), receiver_(receiver) {}

    /// For one of the LREQ subframes. Gives the Clear-Requests that it held.
    std::vector<ClearRequest> receive_requests(Subframe subframe);

    /// For the LRSP subframe. Gives the response that is for us, if there is one.
    std::optional<Response> receive_responses(Subframe subframe);

    /// Those of the latest frame.
    std::span<const HeardRequest> round() const { return round_; }

    bool may_answer() const { return !round_.empty() || !collided_.empty() || receipt_; }

    /// Whether many have been asking for channels lately, so that routine links should leave them the LREQ channels.
    bool is_contended(Subframe frame) const { return frame < contended_until_; }

    /// Decides what to send in the LRSP subframe.
    void answer(Subframe subframe, Subframe now, const OwnUse& own);

    /// What others have booked in frames before that of `subframe`, against a request by `source`.
    ChannelSet booked(Layer2Id source, Precedence precedence, Subframe subframe) const;

    /// The channels of links that are at least this urgent, by their recent notices.
    ChannelSet held_at(int urgency) const;

    std::span<const Booking> bookings() const { return bookings_; }

private:
    void hear(const Request& request, int channel, float snr, Subframe subframe);
    float power_of(int channel, float snr, Subframe subframe) const;
    void grant(const HeardRequest& heard, Subframe subframe, Subframe now, const OwnUse& own);
    std::optional<int> advice_for(const HeardRequest& heard, Subframe now, const OwnUse& own);
    void book(const Request& request, Subframe subframe);
    void cancel_booking(const Request& request);
    bool refuses(const HeardRequest& heard, Subframe subframe, Subframe now, const OwnUse& own) const;

    MacContext& context_;
    LinkReceiver& receiver_;
    std::vector<HeardRequest> round_;
    std::vector<int> collided_;
    std::optional<Signal> receipt_;  ///< For a link notice of the latest frame.
    Subframe contended_until_ = 0;
    bool rejected_ = false;
    std::vector<std::pair<LinkNotice, Subframe>> urgent_notices_;  ///< At most those of a few frames.
    std::vector<Booking> bookings_;  ///< At most the requests and responses of a few frames.
};

}  // namespace talkaround::radio
