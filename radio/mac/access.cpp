#include "radio/mac/access.hpp"

#include "radio/mac/mode2/mode2_mac.hpp"
#include "radio/mac/reservation/reservation_mac.hpp"

namespace talkaround::radio {

std::unique_ptr<Link> make_mac(const MacSettings& settings, Layer2Id source, Phy& phy, Random random,
                               Timebase& timebase) {
    if (settings.access == Access::mode2) {
        return std::make_unique<Mode2Mac>(Pools{.bandwidth = settings.bandwidth, .share = settings.share}, source, phy,
                                          random, timebase, settings.sharing);
    }
    return std::make_unique<ReservationMac>(settings, source, phy, random, timebase);
}

}  // namespace talkaround::radio
