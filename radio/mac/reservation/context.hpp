#pragma once

#include "core/basic/random.hpp"
#include "radio/link.hpp"
#include "radio/mac/reservation/bulk_board.hpp"
#include "radio/mac/reservation/carrier_sense.hpp"

namespace talkaround::radio {

/// What the parts of one radio's reservation MAC have in common.
struct MacContext {
    MacContext(PrbRange pool, Layer2Id own_id, Phy& own_phy, Timebase& own_timebase, Random source)
        : plan(pool), self(own_id), phy(own_phy), timebase(own_timebase), random(source) {}
    MacContext(const MacContext&) = delete;
    MacContext& operator=(const MacContext&) = delete;

    /// Leaves out a subframe that a shift has cut.
    void transmit(Subframe subframe, const Transmission& transmission) {
        if (timebase.exists(subframe)) {
            phy.transmit(subframe, transmission);
        }
    }

    FramePlan plan;
    Layer2Id self;
    Phy& phy;
    Timebase& timebase;
    Random random;
    CarrierSense sense{plan, phy, timebase};
    BulkBoard bulk;
    LinkCounters counts;
};

}  // namespace talkaround::radio
