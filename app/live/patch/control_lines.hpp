#pragma once

#include <memory>
#include <optional>
#include <string>

#include "app/fleet/plan/patch_address.hpp"

namespace talkaround::app {

/// A donor radio's PTT and carrier lines. No call waits.
class ControlLines {
public:
    virtual ~ControlLines() = default;

    /// Why they do not work; empty if they do, and none while they open.
    virtual std::optional<std::string> obstacle() const = 0;

    /// Call it for every frame. PTT drops by itself a second after the last call, so a frozen radio jams no channel.
    virtual void set_ptt(bool keyed) = 0;

    virtual bool carrier() const = 0;
};

/// On the cable's serial port, which is opened again whenever it fails.
std::unique_ptr<ControlLines> open_control_lines(const DonorCable& cable);

}  // namespace talkaround::app
