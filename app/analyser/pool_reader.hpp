#pragma once

#include <vector>

#include "app/analyser/decode.hpp"
#include "radio/mac/mode2/pools.hpp"
#include "radio/phy/iq_phy.hpp"
#include "radio/sync/resampler.hpp"

namespace talkaround::app {

/// Decodes every SCI of a Mode 2 period and every block that they announce, whatever the destination.
class PoolReader final : private radio::Device {
public:
    /// The history outlives this, and is wide enough for the carrier.
    PoolReader(const radio::Pools& pools, const radio::SampleHistory& history);

    /// `period` is the timing of its subframe 0. Periods are independent, and may come in any order.
    std::vector<Decode> decode(const radio::Timing& period);

private:
    std::vector<radio::Sci> search_control(std::vector<Decode>& decodes);
    void receive_data(const std::vector<radio::Sci>& assignments, std::vector<Decode>& decodes);

    void write(radio::SampleTime start, radio::SampleView burst) override;
    void read(radio::SampleTime start, std::span<radio::Sample> samples) override;

    radio::Pools pools_;
    const radio::SampleHistory& history_;
    radio::Resampler resampler_;
    radio::IqPhy phy_;
    radio::Timing period_;
    radio::Subframe first_subframe_ = 0;  ///< The period's, as the PHY counts.
};

}  // namespace talkaround::app
