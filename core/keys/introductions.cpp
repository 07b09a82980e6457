#include "core/keys/introductions.hpp"

#include <algorithm>
#include <utility>

#include "core/fleet/certificate.hpp"

namespace talkaround {

using key_message::Certificate;
using key_message::WhoIs;

namespace {

// It takes a radio up to this long to find a timing.
constexpr Duration start_up = 700ms;

constexpr Duration gap = 1s;

// Listeners wait this long at most, and the first to speak saves the others the trouble.
constexpr Duration spread = 200ms;

}  // namespace

void Introductions::start(Instant now) {
    const Profile& profile = context_.profile;
    const Directory& directory = context_.directory();
    for (const Membership& membership : profile.memberships) {
        if (std::ranges::any_of(directory.members_of(membership.group.id),
                                [&](Layer2Id id) { return directory.find(id)->serial < profile.member().serial; })) {
            own_audiences_.push_back(Address::group(membership.group.id));
            own_due_ = now + start_up;
        }
    }
}

void Introductions::plan(Errand& errand, Layer2Id member, Address where, Instant earliest) {
    if (errand.due == never && earliest >= errand.not_before) {
        errand = {member, where, earliest + Duration{context_.random.below(spread.count())}, earliest + gap};
    }
}

void Introductions::wonder(Layer2Id member, Address where, Instant now) {
    plan(question_, member, where, now);
}

void Introductions::hear(WhoIs question, Address where, Instant now) {
    if (question.member == question_.member) {
        question_.due = never;
    }
    if (question.member != context_.profile.self) {
        if (where.kind == Address::Kind::group && context_.directory().find(question.member) != nullptr) {
            plan(answer_, question.member, where, now + spread);
        }
    } else if (now >= own_not_before_ && own_due_ == never) {
        own_audiences_ = {where};
        own_due_ = now;
    }
}

std::optional<Refusal> Introductions::hear(const Certificate& certificate, Instant now) {
    const Member& member = certificate.member;
    Directory& directory = context_.directory();
    if (directory.is_revoked(member.id)) {
        return Refusal::revoked;
    }
    for (Errand* errand : {&question_, &answer_}) {
        errand->due = errand->member == member.id ? never : errand->due;
    }
    // Our own keys are the ones that we have, whatever has been issued since.
    const Member* known = directory.find(member.id);
    if (member.id == context_.profile.self || (known != nullptr && known->serial >= member.serial)) {
        return std::nullopt;
    }
    if (!context_.verifications.admit(now)) {
        return Refusal::unchecked;
    }
    if (!is_certified(member, context_.profile.fleet)) {
        return Refusal::bad_signature;
    }
    // The fleet may have signed a public key that it was merely handed.
    if (!context_.profile.identity.agree(member.keys)) {
        return Refusal::malformed;
    }
    directory.add(member);
    context_.output.changed.push_back(member.id);
    context_.output.profile_changed = true;
    context_.tell(context_.profile.memberships.front().group, event::Enrolled{member.name}, now);
    return std::nullopt;
}

void Introductions::advance(Instant now) {
    std::vector<OutgoingFrame>& frames = context_.output.frames;
    if (question_.due <= now) {
        question_.due = never;
        frames.push_back(frame_for(WhoIs{question_.member}, question_.where));
    }
    if (answer_.due <= now) {
        answer_.due = never;
        frames.push_back(frame_for(Certificate{*context_.directory().find(answer_.member)}, answer_.where));
    }
    if (own_due_ <= now) {
        own_due_ = never;
        own_not_before_ = now + gap;
        for (const Address audience : std::exchange(own_audiences_, {})) {
            frames.push_back(frame_for(Certificate{context_.profile.member()}, audience));
        }
    }
}

}  // namespace talkaround
