#pragma once

#include <memory>
#include <optional>

#include "core/basic/random.hpp"
#include "radio/link.hpp"
#include "radio/phy/format.hpp"

namespace talkaround::radio {

class Phy;
class Timebase;

enum class Access : std::uint8_t { mode2, reservation };

/// What a unicast sender on the reservation MAC does with granted channels that others have asked for too.
enum class Contention : std::uint8_t {
    avoid,
    priority,  ///< Uses them if it has a higher precedence than all the others.
    random,    ///< Uses each with a chance of one in the number of contenders.
};

/// How Mode 2 divides the data pool between frames that defer and the rest.
enum class Sharing : std::uint8_t {
    defer,         ///< All may use all of it, and low priorities keep out of the assignments that they decode.
    static_pools,  ///< Each has a pool of its own.
    restricted,    ///< Low priorities have a pool, which the others may use too.
    persistence,   ///< All may use all of it, and low priorities send with a chance that falls with the load.
};

struct MacSettings {
    Access access = Access::reservation;
    Bandwidth bandwidth = Bandwidth::mhz_5;
    std::optional<PrbRange> share;  ///< The whole carrier if none.
    Contention contention = Contention::priority;
    Sharing sharing = Sharing::defer;
};

/// The PHY and the timebase outlive it.
std::unique_ptr<Link> make_mac(const MacSettings& settings, Layer2Id source, Phy& phy, Random random,
                               Timebase& timebase);

}  // namespace talkaround::radio
