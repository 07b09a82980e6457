#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "app/sim/air.hpp"
#include "app/sim/block_tap.hpp"
#include "radio/mac/grid_camera.hpp"
#include "radio/sync/procedure/synced_link.hpp"

namespace talkaround::app {

/// One unit's PHY, MAC and synchronisation on an exercise's air, from one power-on to the next power-off.
struct Sidelink {
    /// Which of `tap` and `camera` it has.
    enum class Watch : std::uint8_t { nothing, blocks, grid };

    /// The air and the profile outlive it.
    Sidelink(Air& air, std::size_t unit, const Profile& profile, Random random, Instant now, Watch watch);

    radio::Phy& phy() const;

    FrontEnd front_end;
    std::unique_ptr<BlockTap> tap;
    std::unique_ptr<radio::GridCamera> camera;
    std::unique_ptr<radio::Link> mac;
    radio::SyncedLink link;
    std::optional<radio::SampleTime> antenna_read;
};

}  // namespace talkaround::app
