#pragma once

#include "core/basic/random.hpp"
#include "radio/link.hpp"
#include "radio/mac/reservation/bulk_board.hpp"
#include "radio/mac/reservation/carrier_sense.hpp"
#include "radio/mac/reservation/near_far.hpp"

namespace talkaround::radio {

/// What the parts of one radio's reservation MAC have in common.
struct MacContext {
    MacContext(Bandwidth bandwidth, PrbRange pool, Layer2Id own_id, Phy& own_phy, Timebase& own_timebase, Random source)
        : plan(pool),
          self(own_id),
          phy(own_phy),
          timebase(own_timebase),
          random(source),
          sense(bandwidth, plan, phy, timebase) {}
    MacContext(const MacContext&) = delete;
    MacContext& operator=(const MacContext&) = delete;

    /// Leaves out a subframe that a shift has cut.
    void transmit(Subframe subframe, const Transmission& transmission) {
        if (timebase.exists(subframe)) {
            phy.transmit(subframe, transmission);
        }
    }

    /// A radio sends one message in a frame's LREQ subframes, so as to hear most of the others.
    bool may_send_request(Subframe frame) const { return frame > request_frame; }

    /// Sends in an LREQ channel drawn at random, and gives its number.
    int send_request(Subframe frame, Bytes message) {
        const int channel = random.below(plan.control_channels());
        transmit(frame + FramePlan::request_offset(channel),
                 DataTransmission{plan.control_format(ControlKind::request, channel), std::move(message)});
        request_frame = frame;
        return channel;
    }

    FramePlan plan;
    Layer2Id self;
    Phy& phy;
    Timebase& timebase;
    Random random;
    CarrierSense sense;
    NearFarControl near_far{plan, self, sense};
    BulkBoard bulk;
    LinkCounters counts;
    Subframe request_frame = -1;
};

}  // namespace talkaround::radio
