#pragma once

#include <deque>
#include <optional>

#include "radio/phy/tap.hpp"
#include "radio/sync/timebase.hpp"

namespace talkaround::app {

/// Keeps a copy of each transport block that goes out.
class BlockTap final : public radio::PhyTap {
public:
    BlockTap(radio::Phy& phy, const radio::Timebase& timebase) : PhyTap(phy), timebase_(timebase) {}

    void transmit(radio::Subframe subframe, const radio::Transmission& transmission) override;

    /// The next block whose first transmission has begun by `now`.
    std::optional<Bytes> take(Instant now);

private:
    struct Committed {
        Instant start;
        Bytes block;
    };

    const radio::Timebase& timebase_;
    std::deque<Committed> committed_;
    std::deque<Bytes> recent_;
};

}  // namespace talkaround::app
