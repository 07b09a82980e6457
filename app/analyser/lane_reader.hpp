#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "app/analyser/decode.hpp"
#include "radio/mac/reservation/frame.hpp"
#include "radio/phy/channels/pssch.hpp"
#include "radio/sync/resampler.hpp"

namespace talkaround::app {

/// Holds the four subframes of one slot of the reservation frame, and decodes its lanes in any order.
class LaneReader {
public:
    /// What a receiver must know of a DATA block beforehand.
    struct Guess {
        std::uint8_t destination = 0;
        radio::BlockSize size{};
    };

    explicit LaneReader(radio::Bandwidth bandwidth);

    /// The slot starts `offset` subframes into the period.
    void load(radio::Resampler& resampler, const radio::SampleHistory& history, const radio::Timing& period,
              int offset);

    /// Adds the blocks that it finds to `decodes`, and gives the subframes that their senders hold.
    radio::RepeatSet decode(int subchannel, std::span<const Guess> guesses, std::vector<Decode>& decodes);

    /// For each subchannel, the subframes that stand above the noise and the other lanes' leakage.
    std::vector<radio::RepeatSet> loud_subframes();

    /// Of all destinations and sizes, the few whose reference signals fit one subframe best.
    std::vector<Guess> likeliest(int subchannel, int repeat);

private:
    radio::FramePlan plan_;
    std::vector<radio::ScFdmaDemodulator> subframes_;
    radio::Timing period_;
    int offset_ = 0;
    radio::PsschReceiver receiver_;
    radio::ChannelDemodulator detector_;
    radio::Subframe clock_ = 0;  ///< The receiver's, which only rises.
};

}  // namespace talkaround::app
