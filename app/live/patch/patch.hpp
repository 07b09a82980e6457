#pragma once

#include <map>
#include <string>

#include "app/fleet/plan/patch_address.hpp"
#include "app/terminal/terminal.hpp"

namespace talkaround::app {

/// One group's bridge to another system, as a front end of the terminal. For the radio's thread; no call waits.
class Patch {
public:
    Patch(Layer2Id group, std::string address) : group_(group), address_(std::move(address)) {}
    virtual ~Patch() = default;

    Layer2Id group() const { return group_; }

    /// Call it every few milliseconds. It carries nothing unless it is `wanted` and the radio has the right. Gives what
    /// it takes out of the group just now.
    PatchUse turn(Terminal& terminal, bool wanted, Instant now);

    /// The group's speech.
    virtual void hear(const Speech& /*speech*/, Instant /*now*/) {}

    /// At least once a second.
    virtual void show(const State& /*state*/, const Profile& /*profile*/) {}

    /// Adds the other system's positions.
    virtual void list_markers(std::vector<MapMarker>& /*markers*/) const {}

protected:
    /// Looks after its socket or its devices. Gives why they do not work; empty if they do, and none while they open.
    virtual std::optional<std::string> tend(Instant now) = 0;

    virtual PatchUse carry(Terminal& terminal, Instant now) = 0;

    /// In place of carry(): lets go of the floor and of the other system, and discards what arrives.
    virtual void rest(Terminal& terminal, Instant now) = 0;

    /// Bad input is told at most once a minute, since it may come fifty times a second.
    void tell(Terminal& terminal, PatchFaultKind kind, const std::string& detail, Instant now);

private:
    Layer2Id group_;
    std::string address_;
    std::string obstacle_;  ///< The last that was told.
    Throttle bad_input_{1min, 1};
};

}  // namespace talkaround::app
