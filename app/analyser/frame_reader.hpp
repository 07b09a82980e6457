#pragma once

#include <array>
#include <map>
#include <vector>

#include "app/analyser/lane_reader.hpp"
#include "core/basic/random.hpp"

namespace talkaround::app {

/// Decodes the two reservation frames of a period: every message, and the DATA of every destination that it can learn.
class FrameReader {
public:
    /// The history outlives this, and is wide enough for the carrier.
    FrameReader(radio::Bandwidth bandwidth, const radio::SampleHistory& history);

    /// `period` is the timing of its subframe 0. Without `search`, only messages tell of destinations.
    std::vector<Decode> decode(const radio::Timing& period, bool search);

private:
    /// Searches that may fail in a row in one slot, before they are rationed.
    static constexpr int full_credit = 16;

    void read_messages(radio::ControlKind kind, int offset, std::vector<Decode>& decodes);
    void read_slot(int slot, int frame, bool search, std::vector<Decode>& decodes);
    void search_lanes(int slot, std::span<const radio::RepeatSet> explained, std::vector<Decode>& decodes);
    void learn(std::span<const Decode> decodes);
    void remember(std::uint8_t destination);

    radio::FramePlan plan_;
    const radio::SampleHistory& history_;
    radio::Resampler resampler_;
    radio::ScFdmaDemodulator subframe_;
    radio::PsschReceiver receiver_;
    LaneReader lanes_;
    radio::Timing period_;
    std::map<std::uint8_t, radio::Seconds> destinations_;  ///< And when each was last heard of.
    std::array<int, radio::slot_count> credits_{full_credit, full_credit, full_credit};
    Random random_{0};
};

}  // namespace talkaround::app
