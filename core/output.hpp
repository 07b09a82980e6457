#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "core/basic/frame.hpp"
#include "core/basic/voice.hpp"
#include "core/event.hpp"

namespace talkaround {

/// For the playout: one stream for each time that a talker is presented.
struct Speech {
    struct Finish {};  ///< No more will come.
    struct Cut {};     ///< Stop now: something else is presented.

    std::uint64_t stream = 0;
    std::variant<VoiceFrame, Finish, Cut> action;
    Layer2Id talker{};  ///< With a frame.
};

/// What a station wants done. Frames go to the link before withdrawals.
struct StationOutput {
    std::vector<Event> events;
    std::vector<OutgoingFrame> frames;
    std::vector<Ticket> withdrawals;
    std::vector<Speech> speech;
    std::vector<std::pair<Layer2Id, Speech>> speech_for_patches;  ///< With its group.
    std::vector<Bytes> floor_messages;  ///< Those among `frames`, in clear, for an exercise's capture.
    bool profile_changed = false;       ///< Station::snapshot() should be stored.
    bool listening_changed = false;     ///< Station::destinations() may differ.
};

}  // namespace talkaround
