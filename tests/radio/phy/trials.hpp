#pragma once

#include "radio/phy/contract.hpp"
#include "radio/sim/model/curve_table.hpp"
#include "rig.hpp"

// The trials of the real receiver from which the model's curves are measured, and by which they are checked.

namespace talkaround::radio {

/// What a transmission has to stand out from.
enum class Against : std::uint8_t {
    noise,
    clash,  ///< Another sender with the same reference signal, far above the noise.
};

inline Bandwidth narrowest_carrier(int prbs) {
    using enum Bandwidth;
    constexpr std::array carriers{mhz_1_4, mhz_3, mhz_5, mhz_10, mhz_20};
    return *std::ranges::find_if(carriers, [&](Bandwidth carrier) { return prb_count(carrier) >= prbs; });
}

inline void send_against(Rig& rig, const Transmission& wanted, const Transmission& rival, Against against, Db level) {
    constexpr Db rival_snr{30};
    if (against == Against::clash) {
        rig.send(rival, {.snr = rival_snr});
    }
    rig.send(wanted, {.snr = against == Against::clash ? rival_snr + level : level});
}

/// Whether a random block gets through when only these of its repeats are heard.
inline bool block_survives(Rig& rig, int mcs, int prbs, RepeatSet repeats, Against against, Db level) {
    rig.wait(shortest_period);
    DataFormat format{.prbs = {0, prbs}, .mcs = mcs, .destination = rig.random.below<std::uint8_t>(255)};
    const Bytes block = random_block(format, rig.random);
    const Bytes rival = random_block(format, rig.random);
    for (; format.repeat < repeats_per_block; ++format.repeat, ++format.pool_subframe) {
        if ((repeats >> format.repeat & 1U) != 0) {
            send_against(rig, DataTransmission{format, block}, DataTransmission{format, rival}, against, level);
            if (rig.hear(format) == std::vector<Bytes>{block}) {
                return true;
            }
        }
    }
    return false;
}

/// Whether a random SCI gets through in one or both of its transmissions.
inline bool sci_survives(Rig& rig, int transmissions, Against against, Db level) {
    const auto random_sci = [&] {
        return Sci{.prbs = {0, 6},
                   .trp = rig.random.below(107),
                   .timing_advance = rig.random.below<std::uint16_t>(128),
                   .destination = rig.random.below<std::uint8_t>(255)};
    };
    const Sci sci = random_sci();
    const Sci rival = random_sci();
    for (int half = 0; half < transmissions; ++half) {
        const int prb = 3 * half;
        send_against(rig, ControlTransmission{sci, prb}, ControlTransmission{rival, prb}, against, level);
        if (rig.hear(ControlCandidate{0, prb, half == 1}) == std::vector{sci}) {
            return true;
        }
    }
    return false;
}

}  // namespace talkaround::radio
