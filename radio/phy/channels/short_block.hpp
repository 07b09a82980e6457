#pragma once

#include <optional>

#include "radio/phy/channels/physical_channel.hpp"
#include "radio/phy/coding/convolutional.hpp"

// The coding that the SCI and the MIB-SL share (TS 36.212 5.4.1, 5.4.3): a 16-bit CRC, the convolutional code and rate
// matching.

namespace talkaround::radio {

Bits encode_short_block(const ChannelLayout& layout, Bits message);

class ShortBlockDecoder {
public:
    /// A message of `size` bits. Noise passes a 16-bit CRC now and then, so its code word must also explain more than
    /// the share `least_explained` of the energy in `coded`.
    std::optional<Bits> decode(const ChannelLayout& layout, SoftView coded, std::size_t size, float least_explained);

private:
    ViterbiDecoder viterbi_;
    SoftBits code_word_;
};

}  // namespace talkaround::radio
