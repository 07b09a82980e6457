#pragma once

#include "core/basic/decibels.hpp"
#include "radio/phy/numerology.hpp"
#include "radio/phy/phy.hpp"

// The rules that every Phy applies in the same way.

namespace talkaround::radio {

/// The transmissions of one SCI, or of one block, lie in one period, and so less than this far apart.
inline constexpr Subframe shortest_period = 40;

/// One SLSS id within a symbol's length is one source and its echoes, and gives one sighting.
inline constexpr Seconds longest_echo{1.0 / subcarrier_spacing};

/// A transmitter's own noise and distortion, white over the sample rate, against the power of its burst.
inline constexpr Db transmit_error{-30};

/// Of two codes of Signal on one block, one with less than this share of the other's power is left out.
inline constexpr float weaker_code_share = 0.125F;

/// A reference signal with this SNR and no block is taken for a collision.
inline constexpr float collision_snr = 10;

/// One bit for each of the transmissions of a block or an SCI, the first the lowest.
using RepeatSet = unsigned;

bool is_valid_format(Bandwidth bandwidth, const DataFormat& format);

/// The part of a range that lies on the carrier, which may be empty.
PrbRange within(Bandwidth bandwidth, PrbRange prbs);

/// Throws std::invalid_argument for a transmission that the carrier cannot hold.
void require_valid(Bandwidth bandwidth, const Transmission& transmission);

/// Throws std::invalid_argument for an id or a field out of its range.
void require_valid(const Beacon& beacon);

/// Whether a search asks for a beacon that was measured at this time and frequency.
bool covers(const BeaconSearch& search, const Timing& timing);

/// Whether one of the sightings is already of this source.
bool is_among(std::span<const Sighting> sightings, int slss_id, Seconds start);

/// The latest candidate of one soft buffer.
struct LatestRepeat {
    DataFormat format;
    Subframe subframe = 0;

    /// Takes the next candidate. False if that begins another block, for which the buffer must be emptied.
    bool continue_with(const DataFormat& next, Subframe now);
};

}  // namespace talkaround::radio
