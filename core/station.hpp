#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "core/call/emergency_watch.hpp"
#include "core/call/presenter.hpp"
#include "core/call/private_call.hpp"
#include "core/call/range_policy.hpp"
#include "core/command.hpp"
#include "core/directives/fleet_service.hpp"
#include "core/keys/key_service.hpp"
#include "core/overview.hpp"
#include "core/security/session_clock.hpp"

namespace talkaround {

/// The whole protocol of one radio: commands, voice and frames go in; frames, speech and events come out.
class Station {
public:
    Station(Profile profile, LinkTiming link, SessionSource sessions, Random random,
            Entropy entropy = unpredictable_key);
    Station(const Station&) = delete;
    Station& operator=(const Station&) = delete;

    /// What the link should deliver.
    std::vector<Address> destinations() const;

    void handle(const Command& command, Instant now);

    /// Between `granted` and `ceased`.
    void send_voice(const VoiceFrame& frame);

    /// After a release, once the last voice frame has been sent.
    void finish_voice(Instant now);

    /// From now on a sender is told that its message was delivered only after confirm_stored().
    void await_storage() { data_.inbox().await_storage(); }

    /// For the `number` of a Received event, once that message would outlast a crash.
    void confirm_stored(int number, Instant now);

    void receive(const IncomingFrame& frame, Instant now);
    void progress(FrameProgress progress, Instant now);
    void note_receipt(Address destination, Instant now);
    void lose_link(LinkLoss loss, Instant now);
    void retime(LinkTiming link);
    void note_distance(Distance distance, Instant now);

    /// Between `granted` and `ceased`: whether voice frames should now be those of long range.
    bool talks_at_long_range() const;
    void advance(Instant now);
    Instant next_deadline() const;

    bool may_patch(Layer2Id group) const;
    /// Tells the group what this radio's patches take out of it. With `speech` the output has the group's speech.
    void set_patch(Layer2Id group, PatchUse use, Instant now);
    bool has_speech_patch(Layer2Id group) const { return patch_presenters_.contains(group); }
    bool is_floor_free(Layer2Id group) const;

    /// Ends everything, with events but without a word on the air.
    void power_off(Instant now);

    StationOutput take_output();

    const Profile& profile() const { return profile_; }

    /// The profile to start from next time.
    Profile snapshot() const;

    Overview overview(Instant now) const;

    const std::array<std::uint64_t, refusal_count>& refusals() const { return refusals_; }

private:
    /// The button is down.
    struct Hold {
        enum class Stage {
            deferred,  ///< The previous burst's tail is still going out.
            calling,   ///< The private call is being set up.
            at_floor,
            refused,
        };

        Channel* channel = nullptr;
        Audience audience;
        Rank rank;
        Stage stage = Stage::deferred;
    };

    void on(const command::Press& press, Instant now);
    void on(const command::Release& release, Instant now);
    void on(const command::Select& select, Instant now);
    void on(const command::SetScan& set, Instant now);
    void on(const command::Call& call, Instant now);
    void on(const command::Answer& answer, Instant now);
    void on(const command::HangUp& hang_up, Instant now);
    void on(command::Drop drop, Instant /*now*/) { drops_[drop.message] = drop.count; }
    std::optional<DenyReason> objection_to(const command::Press& press, const Hold& hold, Instant now) const;

    std::optional<Refusal> accept(const IncomingFrame& frame, Instant now);
    void accept_call_message(const Member& sender, const CallMessage& message, Instant now);
    std::optional<Refusal> accept_floor_message(Channel& channel, const Member& sender, const FloorMessage& message,
                                                Instant now);
    void hear(const IncomingFrame& frame, Instant now);
    void accept_voice(Channel& channel, Layer2Id sender, VoicePacket voice, Instant now);

    // station_keys.cpp: what changes of keys and members do to the rest.
    void on(const command::Rotate& rotate, Instant now);
    void on(const command::Revoke& revoke, Instant now);
    void on(const command::Zeroise& zeroise, Instant now);
    bool may_administer(Instant now);
    void carry_out_key_changes(Instant now);
    /// Its certificate or its standing has changed.
    void follow_member(Layer2Id id, Instant now);
    void note_too_old(const IncomingFrame& frame, Instant now);
    void note_forged(const IncomingFrame& frame, Instant now);
    void correct_clock(Layer2Id listener, const key_message::StaleSession& notice, Instant now);
    void resume_replay_state();
    MasterKey key_of(Address channel) const;
    void note_twin(const Member& member, Instant now);

    // station_fleet.cpp: stuns, changes of groups and rules, and mutual aid.
    template <class Request>
        requires requires(FleetService& service, const Request& request) { service.handle(request, Instant{}); }
    void on(const Request& request, Instant now) {
        if (const auto refusal = may_administer(now) ? fleet_.handle(request, now) : std::nullopt) {
            tell(event::KeyCommandRefused{refusal}, now);
        }
    }
    Channel& channel_of(const Membership& membership);
    void follow_memberships(const std::map<Layer2Id, LeaveReason>& reasons, Instant now);
    void leave_group(Channel& channel, LeaveReason reason, Instant now);

    // station_data.cpp: messages, alerts, orders and presence.
    void on(const command::Send& send, Instant now);
    void on(const command::CancelSend& cancel, Instant now);
    void on(const command::RaiseAlert& raise, Instant now);
    void on(const command::CancelAlert& cancel, Instant now);
    void on(const command::AcknowledgeAlert& acknowledge, Instant now);
    void on(const command::Locate& locate, Instant now);
    void on(command::SetBattery battery, Instant now);
    void on(const command::CloseAlert& close, Instant now);
    void on(const command::GiveOrder& order, Instant now);
    void on(command::EndOrder end, Instant now);
    void on(command::Respond respond, Instant now);
    bool may_command(Instant now);
    static void on(const command::ChoosePath& /*choose*/, Instant /*now*/) {}  ///< That is the link's business.
    std::optional<Refusal> accept_data(Channel& channel, const IncomingFrame& frame, const Member& sender, Instant now);
    void carry_out_data(Instant now);

    // station_listening.cpp: which groups are listened to, and what comes before a private call.
    void present(Instant now);
    std::optional<Interest> interest_in(std::size_t group) const;
    const Member* commander_on(std::size_t group) const;
    const Member* commander_on_air() const;
    void yield_to_commander(Instant now);

    // station_range.cpp: which frames go at long range, and which floors have its timers.
    bool may_use_long_range() const;
    void follow_range(Instant now);
    void follow_range(Channel& channel, Instant now);
    void place_call(Channel& channel, Urgency urgency, Instant now);
    void mark_range(std::span<OutgoingFrame> frames) const;

    // station_patch.cpp: the speech that goes out to other systems.
    void present_to_patches(Instant now);
    void play_to_patches(const Channel& channel, Layer2Id talker, const VoiceFrame& frame);
    void pass_to_patches(Layer2Id group, StationOutput presented);

    /// Neither zeroised, revoked nor stunned.
    bool in_service() const { return !profile_.identity.empty() && !profile_.directory->is_shut_out(profile_.self); }

    /// A stunned radio is handed no key, but must learn of it if whoever stunned it is revoked.
    bool follows_keys() const { return !profile_.identity.empty() && !profile_.directory->is_revoked(profile_.self); }
    void end_everything(CeaseReason burst, CallEndReason call, Instant now);
    void tell(EventDetail what, Instant now) { open_.front()->tell(std::move(what), now, output_); }
    void settle(Instant now);
    void serve_hold(Instant now);
    void flush(Instant now);
    void flush_call(Instant now);

    Channel& add_channel(const Audience& audience, Address address, const MasterKey& key, FloorSettings settings);
    Channel* channel_for(const Audience& audience);
    Channel* channel_to(const Member* peer);
    Channel* active_channel();
    bool talking_to_group() const;

    Profile profile_;
    LinkTiming link_;
    SessionClock sessions_;
    Random random_;
    Drops drops_;
    std::map<Address, Channel> channels_;  ///< Every group, and each peer met so far.
    std::vector<Channel*> open_;           ///< The groups in the profile's order, then the peer of a connected call.
    std::size_t selected_ = 0;
    std::optional<Hold> hold_;
    KeyService keys_;
    FleetService fleet_;
    DataService data_;
    std::map<Layer2Id, PublicIdentity> peer_keys_;  ///< Those from which each peer's channel has its key.
    Reminders<Layer2Id> twins_;
    Reminders<Layer2Id> refusing_listeners_;
    std::map<Layer2Id, Instant> unproven_mismatches_;  ///< When each may next be told.
    Throttle too_old_checks_{50ms, 4};  ///< Anybody can replay old frames, and each check verifies a signature.
    RangePolicy range_{profile_};
    Instant settled_;
    PrivateCall call_;
    Presenter presenter_;
    std::map<Layer2Id, Presenter> patch_presenters_;  ///< By group.

    EmergencyWatch emergency_watch_{*profile_.directory, presenter_};
    std::vector<Monitored> monitored_;
    std::array<std::uint64_t, refusal_count> refusals_{};
    StationOutput output_;
};

}  // namespace talkaround
