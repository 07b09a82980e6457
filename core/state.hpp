#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/overview.hpp"

// All that a radio's user should see and hear, as facts. Screens, tones and the control socket follow it, and work out
// nothing for themselves.

namespace talkaround {

struct FloorView {
    FloorState state = FloorState::idle;
    bool held = false;    ///< The button is down.
    bool on_air = false;  ///< It outlasts the press while the last words go out, and goes on under `dual`.
    bool unheard = false;
    bool long_range = false;                ///< It is in use for `audience`, or at rest for the selected group.
    std::optional<Instant> hot_microphone;  ///< The radio has pressed by itself after its user's alert, until then.
    bool hot_microphone_waits = false;  ///< That press was refused, and will be made again if the floor is soon free.
    Audience audience;                  ///< Of the press, or of what is being received.
    Instant time_limit;
    bool time_short = false;
    int queue_position = 0;
    std::variant<DenyReason, CeaseReason> refusal;  ///< While `refused`.
    std::string overridden_by;
    std::vector<event::TalkerStart> talkers;  ///< Those who are being played.
};

enum class CallStage : std::uint8_t { none, incoming, outgoing, connected };

enum class AlertStage : std::uint8_t { off, sent, acknowledged, commanded };

/// Another member who has an alert, or has talked with urgency.
struct Alarm {
    std::string member;
    Urgency urgency = Urgency::normal;
    std::optional<GeoPosition> position;
    bool alert = false;
    std::optional<std::string> acknowledged_by;  ///< Empty if that was before this radio heard of the alert.
    bool sounding = false;
    bool aside = false;  ///< The user has seen it, so it no longer takes over the screen.
    Instant talked;
    std::string group;
    std::optional<Instant> began;        ///< Neither is known of an alert that this radio has kept through a restart.
    std::optional<Instant> located;      ///< When the member was at `position`.
    std::string commanded_by;            ///< Empty until a commander has taken the alert.
    bool awaits_this_commander = false;  ///< It sounds until a commander takes it, and cannot be silenced.
    std::optional<Instant> contact_lost;
    bool missed = false;  ///< Emergency speech of this member's was not played, and the user has yet to attend to that.
};

/// One that this radio has been given, until the commander has the user's answer or ends it.
struct OpenOrder {
    OrderKind kind = OrderKind::evacuate;
    std::string by;
    Instant began;
    bool responded = false;
};

/// What a commander's own radio keeps.
struct CommandView {
    std::array<std::optional<Instant>, order_kinds.size()> orders;  ///< When each that stands was given, by OrderKind.
    std::optional<Instant> incident_began;
    Instant next_roll_call = never;
    bool roll_call_due = false;
};

struct Battery {
    static constexpr int low = 20;
    static constexpr int critical = 10;

    int percent = 100;
    bool charging = false;

    bool is_low() const { return percent <= low && !charging; }
};

struct Health {
    std::optional<event::Medium> medium;  ///< None for a simulated radio, as `devices` are.
    std::optional<event::Medium> network;
    std::optional<event::Sync> sync;
    std::array<std::optional<SoundState>, 2> devices;  ///< By SoundPort.
    bool zeroising = false;                            ///< The keys are out of memory, and still on the disk.
    bool zeroised = false;
    std::map<std::string, Instant> on_other_keys;                    ///< Members, and when that was last found.
    std::map<std::string, std::pair<SenderFault, Instant>> refused;  ///< Members whom this radio refuses.
    std::optional<SenderFault> own_fault;  ///< Why others refuse this radio, if only a new profile can cure it.

    std::optional<Battery> battery;

    std::optional<SoundState> device(SoundPort port) const { return devices.at(static_cast<std::size_t>(port)); }
};

/// Somebody or something on another system's map, which a patch of this radio's has been told of.
struct MapMarker {
    std::string name;
    std::optional<GeoPosition> position;  ///< Only an emergency can have none.
    Instant located;
    bool emergency = false;

    friend bool operator==(const MapMarker&, const MapMarker&) = default;
};

struct State {
    Instant at;  ///< When `crew` was looked at.
    FloorView floor;

    /// What the button would do now.
    Urgency next_urgency = Urgency::normal;
    bool next_to_peer = false;
    bool next_broadcast = false;
    std::string
        answering;  ///< The caller whose alert this commander has taken, while the button is for that one's group.
    std::string answering_group;

    CallStage call = CallStage::none;
    std::string peer;

    AlertStage alert = AlertStage::off;  ///< The user's own.
    std::string acknowledged_by;         ///< Or commanded.
    std::string alert_group;
    std::optional<Instant> alert_began;
    bool awaits_command = false;  ///< The fleet has a commander, so another member's acknowledgement only means "seen".
    bool peril = false;
    std::vector<Alarm> alarms;
    std::vector<OpenOrder> orders;  ///< The gravest first.
    CommandView command;

    Health health;
    SoundOverview sound;
    std::optional<event::Pairing> pairing;  ///< The last.
    std::vector<MapMarker> markers;

    /// Never null. It is replaced, and not changed, so a reader can tell that it is as before.
    std::shared_ptr<const Overview> crew;
};

}  // namespace talkaround
