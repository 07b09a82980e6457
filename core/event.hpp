#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "core/basic/reach.hpp"
#include "core/basic/sync_reference.hpp"
#include "core/basic/time.hpp"
#include "core/basic/tone.hpp"
#include "core/data/content.hpp"
#include "core/fleet/rank.hpp"

// The one stream that the screen, the tones, the log and the expectations read. Members and groups are named.

namespace talkaround {

/// A group, or the other end of a private call.
struct Audience {
    enum class Kind : std::uint8_t { group, peer };

    Kind kind = Kind::group;
    std::string name;

    friend bool operator==(const Audience&, const Audience&) = default;
};

enum class DenyReason : std::uint8_t {
    floor_taken,
    queue_full,
    broadcast,
    receive_only,
    not_authorised,
    no_resources,
    no_microphone,
    no_answer,
    busy,
    rejected,
    call_ended,
    no_link,  ///< The medium is down, or only receives.
    lockout,  ///< The member's last burst ran into the time limit a moment ago.
    no_key,   ///< The radio has joined the group, and nobody has handed it the key yet.
};

enum class CeaseReason : std::uint8_t {
    released,
    overridden,
    double_talk,
    time_limit,
    power_off,
    call_ended,
    preempted,     ///< The channel was given up to a graver need.
    no_resources,  ///< The channel was lost, and there is no other.
    revoked,
    zeroised,
    stalled,  ///< The radio was frozen or suspended for so long that its listeners have let the floor go.
    stunned,
    left_group,
};

/// What a radio sends on a floor or in a private call: the floor messages, the call messages and voice.
enum class MessageKind : std::uint8_t {
    setup,
    taken,
    deny,
    revoke,
    queue_request,
    queue_info,
    ceased,
    invite,
    ringing,
    accept,
    reject,
    busy,
    hang_up,
    voice,
};

/// Why a burst ended at its talker. The values go on the air.
enum class EndCause : std::uint8_t { released, time_limit, overridden };

enum class TalkerEndReason : std::uint8_t {
    ceased,
    vanished,   ///< Nothing has been heard of the talker for too long.
    displaced,  ///< Still talking, but this radio now presents something else, or nothing.
};

enum class CallEndReason : std::uint8_t { hung_up, no_answer, busy, rejected, idle, power_off, no_resources };

enum class SendOutcome : std::uint8_t {
    delivered,  ///< To every addressee.
    partly,     ///< The other addressees had no room for it, or have been revoked.
    expired,
    cancelled,
};

enum class SendRefusal : std::uint8_t { too_large, too_many, not_authorised };

enum class OrderRefusal : std::uint8_t { not_authorised, no_such_alert, no_open_order };

/// Why a listener refuses frames that a member's radio did send.
enum class SenderFault : std::uint8_t {
    clock_behind,      ///< Its sessions are dated before ones that the listener has let go. The sender corrects that.
    clock_at_limit,    ///< The same, but no later date is left. The sender needs a new profile.
    profile_replaced,  ///< The fleet has issued the member other keys since.
};

enum class Standing : std::uint8_t {
    active,
    stunned,  ///< It neither hears nor is heard until it is revived.
    wiped,    ///< It is revoked, and destroys its keys and its history.
};
enum class LeaveReason : std::uint8_t {
    removed,  ///< By the fleet. The rest are of incident groups.
    lapsed,
    ended,
    expelled,
};
enum class PairingStage : std::uint8_t {
    searching,
    comparing,
    confirmed,  ///< At the guest, which waits for the host's confirmation.
    done,
    cancelled,
    timed_out,
    failed,  ///< The other is of the same fleet or no administrator, or its group cannot be joined.
};
enum class KeyRefusal : std::uint8_t {
    not_authorised,
    not_that_member,  ///< It is this radio's own, or of another fleet.
    revoked_for_good,
    too_many,
    no_incident_group,
    not_the_host,
    name_taken,
    one_at_a_time,  ///< The administrator answers for an incident group already, or the radio is in too many.
    no_code,
    wrong_code,
};

enum class MediumState : std::uint8_t { starting, up, receive_only, down };

enum class MediumFaultKind : std::uint8_t {
    overflow,    ///< The device had samples that were not read in time.
    gap,         ///< Samples are missing, by their timestamps.
    late_burst,  ///< A transmission missed its time.
    underflow,
    clipping,
    stall,        ///< This machine fell behind the device.
    send_failed,  ///< The network refused a datagram.
};

enum class PatchFaultKind : std::uint8_t {
    down,  ///< Its socket, sound card or serial port does not work.
    not_authorised,
    stuck,
    bad_input,
    speech_lost,  ///< Speech arrived while the floor or the radio was taken.
};

enum class SoundPort : std::uint8_t { microphone, speaker };

/// The floor as its user should see it.
enum class FloorState : std::uint8_t {
    idle,
    requesting,
    talking,
    queued,
    receiving,
    refused,
    overridden,
    out_of_time,
    unheard,
};

enum class SoundState : std::uint8_t { absent, failed, starting, live, stalled };

/// A burst's voice frames, each after its length in one byte. A frame that was lost has the length 0.
using RecordedSpeech = std::shared_ptr<const Bytes>;

namespace event {

struct Pressed {
    Urgency urgency = Urgency::normal;
    std::optional<bool> patched;  ///< True if a patch has pressed, and otherwise none.
};

struct Released {};

struct Granted {
    Duration time_limit{};
};

struct Denied {
    DenyReason reason = DenyReason::floor_taken;
};

struct Queued {
    int position = 1;
};

struct Overridden {
    std::string by;
};

struct TimeWarning {};

struct TimeLimit {};

struct Ceased {
    CeaseReason reason = CeaseReason::released;
    RecordedSpeech speech;  ///< Only for an incident record.
};

/// At the talker: nobody is receiving this burst. That holds until Heard, or the burst's Ceased.
struct Unheard {};

/// At the talker, after Unheard: somebody is receiving this burst again.
struct Heard {};

struct TalkerStart {
    std::string talker;
    Urgency urgency = Urgency::normal;
    bool broadcast = false;
    std::optional<bool> patched;  ///< True if the speech comes through the talker's patch, and otherwise none.
};

struct TalkerEnd {
    std::string talker;
    int frames = 0;
    int lost = 0;
    TalkerEndReason reason = TalkerEndReason::ceased;
    std::optional<EndCause> cause;  ///< If this radio knows it.
    RecordedSpeech speech;          ///< Only for an incident record.
};

/// An emergency burst in one of this radio's groups is not being played, or no longer.
struct EmergencySpeech {
    std::string talker;
};

/// That burst has ended, and can be replayed from its start.
struct EmergencySpeechEnd {
    std::string talker;
    Duration length{};
    RecordedSpeech speech;
};

/// The floor that this radio was listening to has become free.
struct FloorFree {};

struct Selected {};

/// At both ends, while a private call waits to be answered by hand.
struct Ringing {
    bool incoming = false;
};

struct CallConnected {};

struct CallEnded {
    CallEndReason reason = CallEndReason::hung_up;
};

/// The radio's home group has another synchronisation source, or that source follows something else.
struct Sync {
    std::string source;
    SyncReference reference = SyncReference::none;
};

/// The group has a new master key at this radio.
struct KeyChanged {
    int epoch = 0;
};

/// A member has other keys than this radio. They will be brought together if both are entitled to them.
struct KeyMismatch {
    std::string member;
    int epoch = 0;  ///< The member's; or this radio's own if the mismatch is not proven, since the other's is unknown.
    /// False for frames that only claim to be the member's, as when the fleet's secrets were made twice. Nothing mends
    /// that.
    std::optional<bool> proven;
};

/// A message has been taken on. Messages are numbered from 1 at each start.
struct Sent {
    int message = 0;
    MessageContent content;
    int addressees = 0;
};

struct SendRefused {
    SendRefusal reason = SendRefusal::too_large;
};

struct Delivered {
    int message = 0;
    std::string member;
};

/// Exactly one for each Sent.
struct SendEnded {
    int message = 0;
    SendOutcome outcome = SendOutcome::delivered;
    int delivered = 0;
};

struct Received {
    std::string sender;
    MessageContent content;
    std::string path;  ///< Where a file has been put. It is for whoever stores the file to say.

    /// The time since it was sent. A sender of the first release does not say it.
    std::optional<Duration> age;

    /// For Station::confirm_stored(). Received messages are numbered from 1 at each start.
    int number = 0;
};

/// What is known of a member. It is told when reach or status changes, or the member has moved 50 m.
struct Presence {
    std::string member;
    bool in_reach = true;
    WorkStatus status = WorkStatus::none;
    std::optional<GeoPosition> position;
    std::optional<Db> signal;  ///< When it was last heard directly on the air.
    int relays = 0;
    Instant heard;
    std::optional<Duration> position_age;
    std::optional<std::string> status_name;  ///< Of a status that is the fleet's own.
    std::optional<int> battery;              ///< Per cent.
};

/// At the member too.
struct Alert {
    std::string member;
    std::optional<GeoPosition> position;
    bool acknowledged = false;  ///< Before this radio heard of it.
    std::optional<Duration> position_age;
    std::optional<Duration> age;  ///< Since it was raised. It is not known after a restart.
};

struct AlertAcknowledged {
    std::string member;
    std::string by;
};

struct AlertCancelled {
    std::string member;
};

/// One who may command has taken the alert.
struct AlertCommanded {
    std::string member;
    std::string by;
};

/// One who may command has ended the alert.
struct AlertClosed {
    std::string member;
    std::string by;
};

/// At the commander who closed the alert of a caller who was out of contact: that radio is back, and was still calling.
struct ClosedCallerHeard {
    std::string member;
};

/// At a holder of the alert: its caller has gone silent, or is heard again.
struct AlertContact {
    std::string member;
    bool in_reach = false;
};

/// At the commander, for each group.
struct OrderGiven {
    OrderKind kind = OrderKind::evacuate;
};

/// At each addressee, once however many of its groups it is given to.
struct Order {
    OrderKind kind = OrderKind::evacuate;
    std::string by;
    Duration age{};
};

/// At an addressee: its user has answered.
struct Responded {
    OrderKind kind = OrderKind::evacuate;
    std::string by;  ///< Whose order it is.
};

/// At an addressee: the commander's radio has that answer.
struct ResponseConfirmed {
    OrderKind kind = OrderKind::evacuate;
    std::string by;
};

/// At the commander.
struct OrderAnswered {
    OrderKind kind = OrderKind::evacuate;
    std::string member;
};

/// At the commander, and at each addressee.
struct OrderEnded {
    OrderKind kind = OrderKind::evacuate;
    std::string by;
};

struct OrderRefused {
    OrderRefusal reason = OrderRefusal::not_authorised;
};

struct GroupJoined {};
struct GroupLeft {
    LeaveReason reason = LeaveReason::removed;
};
/// An incident group will soon lapse.
struct GroupLapsing {
    Duration left{};
};
/// From an incident group, by its host.
struct Expelled {
    std::string member;
    std::string by;
};
struct FleetAdmitted {
    std::string fleet;
};

/// At every member of the group: a member's patches have come up, changed or ended.
struct Patch {
    std::string member;
    PatchUse use;
};

/// At the radio that has the patch.
struct PatchFault {
    PatchFaultKind kind = PatchFaultKind::down;
    std::string patch;  ///< Its address.
    std::string detail;
};

// The rest concern the radio as a whole, and name its first group.

struct Revoked {
    std::string member;
    std::string by;  ///< Empty for the fleet's own key.
};

/// A certificate has come for a member who is new to this radio, or has new keys or rights.
struct Enrolled {
    std::string member;
    std::string former_name;  ///< Empty for one who is new.
};

/// Two radios are using this member's keys.
struct DuplicateIdentity {
    std::string member;
};

/// This radio refuses a member's frames.
struct SenderRefused {
    std::string member;
    SenderFault reason = SenderFault::clock_behind;
};

/// A listener refuses this radio's frames.
struct RefusedByListener {
    std::string by;  ///< Empty if that is not known.
    SenderFault reason = SenderFault::clock_behind;
};

struct Zeroised {};

/// Of any request that only an administrator may make.
struct KeyCommandRefused {
    std::optional<KeyRefusal> reason;  ///< Records of earlier releases have none.
};
/// At every radio that has the order, the member's own among them.
struct StandingChanged {
    std::string member;
    std::string by;  ///< Empty for the fleet's own key.
    Standing standing = Standing::stunned;
};
/// The member's radio has said that it has the order.
struct Obeyed {
    std::string member;
    Standing standing = Standing::stunned;
};
/// This radio's rights, groups or rules have been changed over the air.
struct Reprovisioned {};
struct Pairing {
    PairingStage stage = PairingStage::searching;
    bool hosting = false;
    // From when the two radios have met.
    std::string code;
    std::string administrator;  ///< The other.
    std::string fleet;          ///< The other's.
    std::string incident_group;
};
/// A radio of another fleet cannot be heard: one that this radio knows has its layer-2 id.
struct IdClash {
    std::string name;
    std::string fleet;
};

struct IncidentClock {
    bool running = true;
    Duration elapsed{};  ///< What it starts from.
};

struct RollCallDue {};

struct BatteryLow {
    int percent = 0;
};

/// The way that a radio with a network sends its own frames.
struct PathChanged {
    WorkScope scope = WorkScope::direct;
};

/// The audience has gone over to long range, or back: this radio would send so, or has just heard somebody do so.
struct RangeChanged {
    bool long_range = false;
};

/// This radio has begun to repeat a talker on the air.
struct Relaying {
    std::string talker;
};

/// A message has been made unreadable on purpose: see command::Drop.
struct Dropped {
    MessageKind message = MessageKind::setup;
};

// Only a radio in real time has these.

struct Medium {
    MediumState state = MediumState::starting;
    std::string detail;  ///< For people: what is in use, or what is wrong.

    friend bool operator==(const Medium&, const Medium&) = default;
};

/// The same for a second link.
struct Network {
    Medium link;
};

struct MediumFault {
    MediumFaultKind kind = MediumFaultKind::overflow;
    int count = 1;  ///< Since the last such event.
};

struct Sound {
    SoundPort port = SoundPort::microphone;
    SoundState state = SoundState::starting;
    std::string detail;

    friend bool operator==(const Sound&, const Sound&) = default;
};

/// The microphone has given no sound at all during this press, as when it is muted. The burst goes on.
struct MicrophoneSilent {};

/// The keys are out of memory but still on the disk. Zeroised follows once they are off it.
struct Zeroising {};

/// What has changed in the profile, or a received file, could not be stored. The radio goes on, and tries again.
struct SaveFailed {
    std::string detail;
};

// Indications: what the user hears and sees.

/// Also each round of one that repeats.
struct ToneStarted {
    Tone name = Tone::permit;
};

struct Display {
    FloorState state = FloorState::idle;
};

}  // namespace event

using EventDetail =
    std::variant<event::Pressed, event::Released, event::Granted, event::Denied, event::Queued, event::Overridden,
                 event::TimeWarning, event::TimeLimit, event::Ceased, event::TalkerStart, event::TalkerEnd,
                 event::FloorFree, event::Selected, event::Ringing, event::CallConnected, event::CallEnded, event::Sync,
                 event::KeyChanged, event::KeyMismatch, event::Revoked, event::Enrolled, event::DuplicateIdentity,
                 event::Zeroised, event::KeyCommandRefused, event::Medium, event::MediumFault, event::Sound,
                 event::SaveFailed, event::Sent, event::SendRefused, event::Delivered, event::SendEnded,
                 event::Received, event::Presence, event::Alert, event::AlertAcknowledged, event::AlertCancelled,
                 event::PathChanged, event::Relaying, event::Network, event::Unheard, event::Heard,
                 event::SenderRefused, event::RefusedByListener, event::Zeroising, event::ToneStarted, event::Display,
                 event::EmergencySpeech, event::EmergencySpeechEnd, event::AlertCommanded, event::AlertClosed,
                 event::AlertContact, event::OrderGiven, event::Order, event::Responded, event::ResponseConfirmed,
                 event::OrderAnswered, event::OrderEnded, event::OrderRefused, event::IncidentClock, event::RollCallDue,
                 event::BatteryLow, event::ClosedCallerHeard, event::Dropped, event::StandingChanged, event::Obeyed,
                 event::Reprovisioned, event::Pairing, event::IdClash, event::GroupJoined, event::GroupLeft,
                 event::GroupLapsing, event::FleetAdmitted, event::Expelled, event::MicrophoneSilent,
                 event::RangeChanged, event::Patch, event::PatchFault>;

struct Event {
    Instant at;
    std::string unit;
    Audience audience;
    EventDetail what;

    template <class Kind>
    const Kind* as() const {
        return std::get_if<Kind>(&what);
    }

    /// Whether it tells that its own radio has been zeroised, revoked or stunned.
    bool ends_service() const {
        const auto* revoked = as<event::Revoked>();
        const auto* standing = as<event::StandingChanged>();
        return as<event::Zeroised>() != nullptr || (revoked != nullptr && revoked->member == unit) ||
               (standing != nullptr && standing->member == unit && standing->standing != Standing::active);
    }
};

}  // namespace talkaround
