#pragma once

#include <span>

#include "core/basic/bytes.hpp"
#include "radio/phy/format.hpp"

// The long-range channel: see docs/design/range.md. A block is sent in pieces, one in each frame of the MAC. A piece is
// four subframes in a row, its parts, on one resource block.

namespace talkaround::radio {

inline constexpr int parts_per_piece = 4;
inline constexpr Subframe piece_spacing = 20;

/// A block has the first number of pieces. A sender with nothing new goes on, up to the second, and so reaches further.
inline constexpr int pieces_per_block = 6;
inline constexpr int most_pieces = 12;

inline constexpr std::size_t long_block_bytes = 149;

/// A probe is a block of one piece, for everybody, by which a radio makes itself known.
inline constexpr std::size_t probe_bytes = 5;

/// A receiver follows a piece that arrives up to this late: the way to a radio 6 km off, and back.
inline constexpr Duration latest_long_arrival = 40us;

/// What a piece's reference signal tells.
struct PieceLabel {
    std::uint8_t destination = 0;
    int piece = 0;

    static constexpr PieceLabel of_probe() { return {0, most_pieces}; }
    constexpr bool is_probe() const { return piece == most_pieces; }
    constexpr std::size_t block_bytes() const { return is_probe() ? probe_bytes : long_block_bytes; }
    friend constexpr bool operator==(PieceLabel, PieceLabel) = default;
};

/// One part of one piece.
struct LongTransmission {
    int prb = 0;
    PieceLabel label;
    int part = 0;
    Bytes block;  ///< The whole of it.
};

/// Where a piece may be. Probes are always looked for.
struct LongSearch {
    int first_prb = 0;
    int stride = 1;
    int places = 0;
    std::span<const std::uint8_t> destinations;

    int prb_of(int place) const { return first_prb + place * stride; }
};

struct DecodedLong {
    int prb = 0;          ///< Of its latest piece,
    Subframe latest = 0;  ///< and where that began.
    PieceLabel label;
    Bytes block;
    float snr = 0;  ///< Per resource element, as a ratio: the mean of its pieces.
};

}  // namespace talkaround::radio
