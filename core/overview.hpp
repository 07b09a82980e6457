#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/event.hpp"
#include "core/fleet/profile.hpp"

// The parts of a State that change too often, or too quietly, to be told as events.

namespace talkaround {

struct GroupOverview {
    std::string name;
    Scan scan = Scan::on;
    int epoch = 0;
    bool key_awaited = false;       ///< A rotation is known whose key has not come.
    int listeners = 0;              ///< Members in reach, less those who say that they do not hear this radio.
    std::optional<Instant> lapses;  ///< Of an incident group.
    bool is_guest = false;
    std::vector<std::string> fleets;  ///< In an incident group, the host first.
    std::vector<event::Patch> patches;
};

/// How a member stands to one of this radio's orders.
enum class Answer : std::uint8_t { not_asked, awaited, given };

struct MemberOverview {
    event::Presence presence;
    bool heard = false;    ///< Since the start. If not, `presence` has only the name.
    bool one_way = false;  ///< In reach, and says that it does not hear this radio.
    bool revoked = false;
    bool in_selected_group = false;
    std::vector<std::size_t> groups;  ///< Those that it shares with this radio, by their places.
    Instant located;                  ///< When it was at its position.
    std::optional<Instant> alert_began;
    std::array<Answer, order_kinds.size()> answers{};  ///< By OrderKind.
    Standing standing = Standing::active;
    bool obeyed = false;
    std::optional<std::string> foreign_fleet;
};

struct Overview {
    std::string name;
    Rights rights;
    bool revoked = false;
    bool presence = true;  ///< If members do not announce themselves, reach is not known.
    std::optional<GeoPosition> position;
    std::size_t selected = 0;
    std::vector<GroupOverview> groups;
    std::vector<MemberOverview> members;  ///< All but this radio's own. None while it is out of service.
    Instant located;                      ///< When it was at `position`.
    std::map<int, int>
        sending;  ///< For each file that is under way, by its message's number: the per cent that has gone out.
    FiregroundRules fireground;
    bool has_commander = false;  ///< This radio, or another.
    bool stunned = false;
};

/// A burst that can be replayed.
struct KeptBurst {
    int id = 0;  ///< Counts from 1 on each radio.
    std::string talker;
    Audience audience;
    Instant began;
    Duration length{};
    int lost = 0;         ///< Frames.
    bool pinned = false;  ///< It was an emergency, and routine bursts do not push it out.
    bool missed = false;  ///< It was not played whole, and has not been replayed.
    bool patched = false;

    friend bool operator==(const KeptBurst&, const KeptBurst&) = default;
};

struct SoundOverview {
    static constexpr int loudest = 12;
    static constexpr int unity_volume = 7;

    enum class Test : std::uint8_t { none, recording, playing };

    int level = 0;                  ///< Of the microphone, in steps of 4 dB.
    std::vector<KeptBurst> bursts;  ///< Newest first.
    int replaying = 0;              ///< A burst's id, or 0.
    Test test = Test::none;
    int volume = unity_volume;  ///< In steps of 3 dB.
    bool silent = false;

    friend bool operator==(const SoundOverview&, const SoundOverview&) = default;
};

}  // namespace talkaround
