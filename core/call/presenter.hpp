#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/call/channel.hpp"

namespace talkaround {

/// Why a channel is listened to, the weakest reason first.
enum class Interest : std::uint8_t {
    scanned,
    selected,
    priority_scan,
    mayday,  ///< The group of an alert, at its caller and at the commander who has taken it.
    private_call,
    commander,  ///< Only against a routine private call.
};

struct Monitored {
    const Channel* channel = nullptr;
    Interest interest = Interest::scanned;
};

/// Decides whom the user hears: one channel at a time, the most urgent and then the most interesting, and in it
/// the talkers that its rules pick.
class Presenter {
public:
    explicit Presenter(const Directory& directory) : directory_(directory) {}

    void update(std::span<const Monitored> monitored, Instant now, StationOutput& output);

    bool presents(const Channel& channel, Layer2Id talker) const;

    /// Passes the frame on if its talker is presented.
    void play(const Channel& channel, Layer2Id talker, VoiceFrame frame, StationOutput& output);

private:
    struct Presentation {
        Claim claim;
        std::uint64_t stream = 0;
        std::optional<std::uint32_t> first;  ///< The index from which frames are owed.
        std::uint32_t end = 0;               ///< One past the highest index played.
        int frames = 0;
    };

    const Channel* choose(std::span<const Monitored> monitored) const;
    void begin(const Talker& talker, Instant now, StationOutput& output);
    void end(const Presentation& presentation, Instant now, StationOutput& output);

    const Directory& directory_;
    const Channel* channel_ = nullptr;  ///< The last presented, until its floor is free or another takes over.
    std::vector<Presentation> presented_;
    std::uint64_t streams_ = 0;
};

}  // namespace talkaround
