#include "radio/phy/channels/short_block.hpp"

#include "radio/phy/coding/crc.hpp"
#include "radio/phy/coding/rate_matching.hpp"

namespace talkaround::radio {

Bits encode_short_block(const ChannelLayout& layout, Bits message) {
    crc16.attach(message);
    Bits coded(layout.bit_count());
    RateMatcher::convolutional(message.size()).select(convolutional_encode(message), coded);
    return coded;
}

std::optional<Bits> ShortBlockDecoder::decode(const ChannelLayout& layout, SoftView coded, std::size_t size,
                                              float least_explained) {
    const RateMatcher matcher = RateMatcher::convolutional(size + crc16.width());
    code_word_.assign(matcher.code_word_size(), 0);
    matcher.accumulate(coded, code_word_);
    Bits message = viterbi_.decode(code_word_);
    if (!crc16.passes(message)) {
        return std::nullopt;
    }
    message.resize(size);

    const Bits expected = encode_short_block(layout, message);
    float match = 0;
    float energy = 0;
    for (std::size_t i = 0; i < expected.size(); ++i) {
        match += sign_of(expected[i]) * coded[i];
        energy += coded[i] * coded[i];
    }
    const auto sent_bits = static_cast<float>(layout.sent_point_count() * bits_per_symbol(layout.modulation));
    if (match * match > least_explained * sent_bits * energy) {
        return message;
    }
    return std::nullopt;
}

}  // namespace talkaround::radio
