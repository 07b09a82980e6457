#pragma once

#include <atomic>
#include <cstdint>

namespace talkaround::radio {

/// What the streams have counted, through all openings of a device. Any thread may read them.
struct SdrCounts {
    using Count = std::atomic<std::uint64_t>;

    Count overflows = 0;
    Count gaps = 0;
    Count clipped = 0;      ///< Reads that reached full scale, our own transmission aside.
    Count bursts = 0;       ///< All that were to be sent, the late ones too.
    Count settled = 0;      ///< Those that the transmit thread has dealt with. Any other may yet prove late.
    Count late_bursts = 0;  ///< Those that did not go out at their time, for whatever reason.
    Count underflows = 0;
};

}  // namespace talkaround::radio
