#pragma once

#include <span>
#include <vector>

#include "core/basic/frame.hpp"
#include "radio/phy/format.hpp"

// How fast bulk can go.

namespace talkaround::radio {

/// What IncomingFrame::signal would be for a block that was decoded at this SNR.
Db signal_of(float snr, PrbRange prbs);

struct Rate {
    int prbs = 6;
    int mcs = 9;
    int repeats = repeats_per_block;

    friend bool operator==(Rate, Rate) = default;
};

/// The fastest that a listener with this signal decodes, and never slower than voice goes.
Rate fastest_rate(Db signal, int widest, int fewest_repeats);

/// Chooses rates by how well the listeners have lately been heard, since a path loses the same both ways.
class RateChooser {
public:
    void note(std::span<const IncomingFrame> frames, Instant now);
    Rate choose(const OutgoingFrame& frame, int widest, int fewest_repeats, Instant now) const;

private:
    static constexpr std::size_t capacity = 256;

    struct Heard {
        Layer2Id source{};
        Address destination;
        Db signal;
        Instant at;
    };

    std::vector<Heard> heard_;
};

}  // namespace talkaround::radio
