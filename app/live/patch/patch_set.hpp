#pragma once

#include <memory>
#include <span>

#include "app/live/patch/patch.hpp"

namespace talkaround::app {

/// All of one radio's patches. It tells each group what they take out of it.
class PatchSet {
public:
    PatchSet() = default;
    explicit PatchSet(std::vector<std::unique_ptr<Patch>> patches) : patches_(std::move(patches)) {}

    bool empty() const { return patches_.empty(); }

    /// Once they are not `wanted`, as when the radio is being switched off, the groups are told that they have ended.
    void turn(Terminal& terminal, bool wanted, Instant now);
    void hear(Layer2Id group, const Speech& speech, Instant now);
    void show(const State& state, const Profile& profile);

private:
    std::vector<std::unique_ptr<Patch>> patches_;
    std::map<Layer2Id, PatchUse> told_;
    std::vector<MapMarker> markers_;
    Instant next_markers_;
};

/// Those of the profile, and those that are `asked` for. Throws std::runtime_error if the radio may not have one.
PatchSet open_patches(const Profile& profile, std::span<const PatchPlan> asked);

}  // namespace talkaround::app
