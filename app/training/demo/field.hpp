#pragma once

#include <memory>
#include <vector>

#include "app/live/handset.hpp"
#include "app/sim/air.hpp"

namespace talkaround::app {

/// A scenario's units as whole handsets on its air, in virtual time. The user holds one, which has the sound devices.
/// The others have a microphone that works and hears nothing.
class Field {
public:
    static constexpr Duration tick_length = 1ms;

    /// The scenario and the sound outlive it. Steps are not played.
    Field(const Scenario& scenario, std::uint64_t seed, SoundPath& sound);
    ~Field();

    std::size_t size() const { return radios_.size(); }
    Handset& operator[](std::size_t unit);
    radio::Site& site() { return air_.ground().site(); }

    std::size_t held() const { return held_; }
    void pick_up(std::size_t unit) { held_ = unit; }

    void tick();
    Instant now() const { return now_; }

private:
    class Radio;

    SoundPath& sound_;
    Air air_;
    Instant now_;
    std::size_t held_ = 0;
    std::vector<std::unique_ptr<Radio>> radios_;
};

}  // namespace talkaround::app
