#pragma once

#include <list>

#include "core/keys/introductions.hpp"
#include "core/keys/key_gossip.hpp"
#include "core/keys/stale_sessions.hpp"

namespace talkaround {

/// One radio's key management: takes rotations and revocations in, and for an administrator makes them. It changes
/// the profile's key rings and directory. docs/design/security.md has the rules.
class KeyService {
public:
    /// The profile outlives it.
    KeyService(Profile& profile, Entropy entropy, Random random);
    KeyService(const KeyService&) = delete;
    KeyService& operator=(const KeyService&) = delete;

    /// For an administrator, and a group of its own. False if the revoked or the heads are too many.
    bool rotate(Layer2Id group, Instant now);

    /// For an administrator, and another member. One of another fleet is expelled from the incident groups that this
    /// fleet hosts. False if a rotation has no room for more, or there is no such group.
    bool revoke(const Member& member, Instant now);

    /// For a frame that is_key_message().
    std::optional<Refusal> receive(const IncomingFrame& frame, Instant now);

    /// Any other frame has been refused, which may show that one of the two radios is out of date.
    void note_refusal(const IncomingFrame& frame, Refusal refusal, Instant now);

    /// A genuine frame has been refused because its session is too old.
    void note_stale(const IncomingFrame& frame, SessionId session, std::uint32_t latest, Instant now);

    /// A member has announced itself to a group, in this session.
    void note_announcement(const Member& member, Layer2Id group, SessionId session, Instant now);

    /// The radio was out of service, and may have missed keys.
    void resume(Instant now);

    // For the FleetService.
    KeyContext& context() { return context_; }
    /// The profile has joined or left groups. Nothing else may be asked in between.
    void follow_memberships(Instant now);
    /// For one that the fleet has signed.
    void take_published(const key_message::Grant& grant, Instant now);
    void enrol(const Member& member, Instant now) { introductions_.enrol(member, now); }
    void wonder(Layer2Id member, Address where, Instant now);
    void note_revoked(Layer2Id id, Layer2Id by, Instant now);

    void advance(Instant now);
    Instant next_deadline() const { return deadline_; }

    bool has_output() const { return !context_.output.empty(); }
    KeyOutput take_output();

private:
    KeyGossip* gossip_for(Address destination);
    Address reply_address(const IncomingFrame& frame);
    std::optional<Refusal> accept(const key_message::Grant& grant, KeyGossip& gossip, Instant now);
    std::optional<Refusal> check(const Rotation& rotation, Instant now);
    void adopt(const Rotation& rotation, KeyGossip& gossip, Instant now);

    void note_change(KeyGossip& gossip, Instant now);
    KeyRing::Head make_head(Layer2Id group, std::uint16_t after);
    bool needs_repair(const Membership& membership) const;
    void repair(Instant now);
    bool expel(Layer2Id member, Instant now);
    void note_expelled(const Group& group, Layer2Id id, Layer2Id by, Instant now);
    void push_custody(Instant now);
    void set_deadline();

    KeyContext context_;
    std::list<KeyGossip> groups_;
    Introductions introductions_{context_};
    StaleSessions stale_sessions_{context_};
    bool started_ = false;
    Instant repair_due_ = never;
    Instant custody_due_ = never;
    std::size_t custody_turn_ = 0;
    Instant deadline_;
};

}  // namespace talkaround
