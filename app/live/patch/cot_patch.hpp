#pragma once

#include <functional>
#include <map>

#include "app/live/patch/cot_event.hpp"
#include "app/live/patch/patch.hpp"
#include "app/live/patch/udp_port.hpp"

namespace talkaround::app {

/// Sends the positions and alerts of a group's members as Cursor on Target, and keeps the positions that arrive.
class CotPatch final : public Patch {
public:
    static constexpr std::size_t most_markers = 200;

    using WallClock = std::function<WallTime()>;

    /// The clock is read each time, since a box with no battery for its clock learns the date only after it has
    /// started.
    CotPatch(Layer2Id group, std::string address, std::unique_ptr<UdpPort> port, WallClock clock = system_time)
        : Patch(group, std::move(address)), port_(std::move(port)), clock_(std::move(clock)) {}

    void show(const State& state, const Profile& profile) override;
    void list_markers(std::vector<MapMarker>& markers) const override;

private:
    /// What is said of one member.
    struct Track {
        std::string name;
        std::optional<GeoPosition> position;
        Instant located;
        bool alert = false;
        int cancellations = 0;  ///< Still to be sent.
        Instant due;
    };

    struct Marker {
        MapMarker shown;
        Instant stale;
    };

    static WallTime system_time() { return std::chrono::floor<WallTime::duration>(std::chrono::system_clock::now()); }

    std::optional<std::string> tend(Instant now) override { return port_->tend(now); }
    PatchUse carry(Terminal& terminal, Instant now) override;
    void rest(Terminal& terminal, Instant now) override;

    void send(const std::string& uid, Track& track, Instant now);
    void receive(Terminal& terminal, ByteView datagram, Instant now);

    std::unique_ptr<UdpPort> port_;
    WallClock clock_;
    std::shared_ptr<const Overview> crew_;  ///< That of the last state.
    std::string own_prefix_;                ///< Of the uid of each member of this fleet.
    Duration position_life_{};
    std::map<std::string, Track> tracks_;    ///< By uid.
    std::map<std::string, Marker> markers_;  ///< By uid.
};

}  // namespace talkaround::app
