#pragma once

#include <cstdint>
#include <vector>

namespace talkaround {

/// What one radio has lately sent and found on its carrier, for people to look at.
struct GridPicture {
    static constexpr int subframes = 80;

    enum class Use : std::uint8_t { energy, collision, beacon, control, data, sent };

    struct Mark {
        int subframe = 0;  ///< From the picture's start, which is that of a 40 ms period.
        int first_prb = 0;
        int prbs = 0;
        Use use = Use::energy;
    };

    int prbs = 0;             ///< None on a link that has no grid.
    std::vector<Mark> marks;  ///< In the order of their uses: a later one hides an earlier.
    std::uint64_t beacons_decoded = 0;
};

}  // namespace talkaround
