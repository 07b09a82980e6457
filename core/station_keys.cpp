#include <algorithm>

#include "core/station.hpp"

namespace talkaround {

bool Station::may_administer(Instant now) {
    const bool may = in_service() && profile_.member().rights.admin;
    if (!may) {
        tell(event::KeyCommandRefused{}, now);
    }
    return may;
}

void Station::on(const command::Rotate& rotate, Instant now) {
    if (!may_administer(now)) {
        return;
    }
    bool refused = rotate.group && channel_for({Audience::Kind::group, *rotate.group}) == nullptr;
    for (const Membership& membership : profile_.memberships) {
        if (membership.group.name == rotate.group.value_or(membership.group.name)) {
            refused = !keys_.rotate(membership.group.id, now) || refused;
        }
    }
    if (refused) {
        tell(event::KeyCommandRefused{}, now);
    }
}

void Station::on(const command::Revoke& revoke, Instant now) {
    const Member* member = profile_.directory->find(revoke.member);
    if (may_administer(now) && (member == nullptr || member->id == profile_.self || !keys_.revoke(*member, now))) {
        tell(event::KeyCommandRefused{}, now);
    }
}

void Station::on(const command::Zeroise& /*zeroise*/, Instant now) {
    end_everything(CeaseReason::zeroised, CallEndReason::hung_up, now);
    for (auto& [address, channel] : channels_) {
        channel.rekey({}, now);
    }
    for (Membership& membership : profile_.memberships) {
        membership.keys = {};
    }
    profile_.custody.clear();
    profile_.identity = {};
    output_.profile_changed = true;
    tell(event::Zeroised{}, now);
}

void Station::carry_out_key_changes(Instant now) {
    // For members who get the new key late, on top of the longest burst.
    constexpr Duration grace = 10s;
    KeyOutput changes = keys_.take_output();
    std::ranges::move(changes.frames, std::back_inserter(output_.frames));
    std::ranges::move(changes.events, std::back_inserter(output_.events));
    output_.profile_changed = output_.profile_changed || changes.profile_changed;
    for (const Membership& membership : profile_.memberships) {
        const auto rekeyed = std::ranges::find(changes.rekeyed, membership.group.id, &KeyOutput::Rekeyed::group);
        if (rekeyed != changes.rekeyed.end()) {
            channels_.at(Address::group(membership.group.id))
                .rekey(membership.keys.master, now + membership.group.rules.time_limit + grace, rekeyed->overdue);
        }
    }
    for (const Layer2Id id : changes.changed) {
        if (id == profile_.self) {
            end_everything(CeaseReason::revoked, CallEndReason::hung_up, now);
        } else if (const auto peer = channels_.find(Address::unit(id)); peer != channels_.end()) {
            if (call_.is_with(id)) {
                call_.hang_up();
                flush(now);
            }
            const auto key = pairwise_key(profile_.identity, profile_.directory->find(id)->keys);
            peer->second.rekey(key.value_or(MasterKey{}), now);
        }
    }
}

void Station::note_twin(const Member& member, Instant now) {
    if (twins_.due(member.id, now)) {
        tell(event::DuplicateIdentity{member.name}, now);
    }
}

Profile Station::snapshot() const {
    Profile profile = profile_;
    for (const auto& [address, channel] : channels_) {
        profile.heard[address] = channel.replay_state();
        profile.heard_data[address] = channel.data_replay_state();
    }
    return profile;
}

}  // namespace talkaround
