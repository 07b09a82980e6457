#pragma once

#include <array>
#include <span>
#include <string_view>

#include "core/state.hpp"

// The words for enumerations in files and logs, in the order of each enumeration. Users script against them.

namespace talkaround::app {

using Words = std::span<const std::string_view>;

template <class... Word>
constexpr auto word_list(Word... words) {
    return std::array{std::string_view{words}...};
}

template <class Enumeration>
inline constexpr auto words_for = nullptr;

template <>
inline constexpr auto words_for<Urgency> = word_list("normal", "imminent_peril", "emergency");
template <>
inline constexpr auto words_for<OverrideMode> = word_list("revoke", "dual");
template <>
inline constexpr auto words_for<Hear> = word_list("overriding", "overridden", "both");
template <>
inline constexpr auto words_for<Range> = word_list("normal", "long", "auto");
template <>
inline constexpr auto words_for<AnswerMode> = word_list("automatic", "manual");
template <>
inline constexpr auto words_for<DenyReason> =
    word_list("floor_taken", "queue_full", "broadcast", "receive_only", "not_authorised", "no_resources",
              "no_microphone", "no_answer", "busy", "rejected", "call_ended", "no_link", "lockout", "no_key");
template <>
inline constexpr auto words_for<CeaseReason> =
    word_list("released", "overridden", "double_talk", "time_limit", "power_off", "call_ended", "preempted",
              "no_resources", "revoked", "zeroised", "stalled", "stunned", "left_group");
template <>
inline constexpr auto words_for<Standing> = word_list("active", "stunned", "wiped");
template <>
inline constexpr auto words_for<LeaveReason> = word_list("removed", "lapsed", "ended", "expelled");
template <>
inline constexpr auto words_for<PairingStage> =
    word_list("searching", "comparing", "confirmed", "done", "cancelled", "timed_out", "failed");
template <>
inline constexpr auto words_for<KeyRefusal> =
    word_list("not_authorised", "not_that_member", "revoked_for_good", "too_many", "no_incident_group", "not_the_host",
              "name_taken", "one_at_a_time", "no_code", "wrong_code");
template <>
inline constexpr auto words_for<SenderFault> = word_list("clock_behind", "clock_at_limit", "profile_replaced");
template <>
inline constexpr auto words_for<TalkerEndReason> = word_list("ceased", "vanished", "displaced");
template <>
inline constexpr auto words_for<CallEndReason> =
    word_list("hung_up", "no_answer", "busy", "rejected", "idle", "power_off", "no_resources");
template <>
inline constexpr auto words_for<MessageKind> =
    word_list("setup", "taken", "deny", "revoke", "queue_request", "queue_info", "ceased", "invite", "ringing",
              "accept", "reject", "busy", "hang_up", "voice");
template <>
inline constexpr auto words_for<SyncReference> = word_list("none", "cell", "gnss", "group");
template <>
inline constexpr auto words_for<WorkStatus> =
    word_list("none", "available", "en_route", "on_scene", "returning", "out_of_service", "need_assistance");
template <>
inline constexpr auto words_for<MessageContent::Kind> = word_list("text", "status", "file");
template <>
inline constexpr auto words_for<SendOutcome> = word_list("delivered", "partly", "expired", "cancelled");
template <>
inline constexpr auto words_for<SendRefusal> = word_list("too_large", "too_many", "not_authorised");
template <>
inline constexpr auto words_for<WorkScope> = word_list("direct", "network", "both");
template <>
inline constexpr auto words_for<MediumState> = word_list("starting", "up", "receive_only", "down");
template <>
inline constexpr auto words_for<MediumFaultKind> =
    word_list("overflow", "gap", "late_burst", "underflow", "clipping", "stall", "send_failed");
template <>
inline constexpr auto words_for<SoundPort> = word_list("microphone", "speaker");
template <>
inline constexpr auto words_for<SoundState> = word_list("absent", "failed", "starting", "live", "stalled");
template <>
inline constexpr auto words_for<Refusal> =
    word_list("malformed", "unknown_version", "stranger", "other_key", "unknown_session", "duplicate", "too_old",
              "forged", "bad_signature", "beyond_rights", "revoked", "old_epoch", "unchecked");
template <>
inline constexpr auto words_for<EndCause> = word_list("released", "time_limit", "overridden");
template <>
inline constexpr auto words_for<Scan> = word_list("off", "on", "priority");
template <>
inline constexpr auto words_for<PatchFaultKind> =
    word_list("down", "not_authorised", "stuck", "bad_input", "speech_lost");
template <>
inline constexpr auto words_for<FloorState> = word_list("idle", "requesting", "talking", "queued", "receiving",
                                                        "refused", "overridden", "out_of_time", "unheard");
template <>
inline constexpr auto words_for<Tone> =
    word_list("permit", "refused", "floor_free", "time_warning", "alarm", "message", "waiting", "queued", "talker",
              "urgent_talker", "overridden", "time_limit", "ring", "answered", "unheard", "heard", "seen", "evacuate",
              "roll_call", "emergency_speech", "contact_lost", "reminder");
template <>
inline constexpr auto words_for<OrderKind> = word_list("evacuate", "roll_call");
template <>
inline constexpr auto words_for<OrderRefusal> = word_list("not_authorised", "no_such_alert", "no_open_order");

template <class Enumeration>
constexpr std::string_view word_for(Enumeration value) {
    return words_for<Enumeration>.at(static_cast<std::size_t>(value));
}

}  // namespace talkaround::app
