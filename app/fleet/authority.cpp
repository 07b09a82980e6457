#include "app/fleet/authority.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "app/fleet/record.hpp"

namespace talkaround::app {
namespace {

Member member_for(const FleetPlan& plan, const UnitPlan& unit, const PublicIdentity& keys, std::uint32_t serial) {
    Member member{unit.name, unit.app_id, *unit.layer2_id, unit.rights, keys, {}, *unit.sync_id, serial};
    for (const Affiliation& affiliation : unit.groups) {
        member.groups.push_back(*plan.groups[affiliation.group].layer2_id);
    }
    return member;
}

void merge_into(KeyRing& ring, const KeyRing::Head& head) {
    if (ring.wants(head.rotation)) {
        ring.add(head.rotation);
    }
    if (KeyRing::Head* held = ring.find(head.rotation.commitment); held != nullptr && held->key.empty()) {
        held->key = head.key;
    }
}

}  // namespace

bool Authority::is_current(const FleetPlan& plan, const UnitPlan& unit) const {
    const Member& issued = members.at(*unit.layer2_id).certificate;
    Member wanted = member_for(plan, unit, issued.keys, issued.serial);
    wanted.signature = issued.signature;
    return is_certified(wanted, identity.public_part());
}

void Authority::vouch(const FleetPlan& plan, const UnitPlan& unit, const PublicIdentity& public_keys, bool own_key) {
    Member certificate = member_for(plan, unit, public_keys, serial);
    certify(certificate, identity);
    Issued& issued = members[certificate.id];
    // Radios may hold an administrator's certificate long after it has been replaced.
    if (issued.certificate.rights.admin) {
        for (const auto& [group, head] : keys) {
            issued.groups.insert(group);
        }
    }
    issued.certificate = std::move(certificate);
    issued.own_key = own_key;
    for (const Layer2Id group : issued.certificate.groups) {
        issued.groups.insert(group);
        if (!keys.contains(group)) {
            rotate(group);
        }
    }
}

std::shared_ptr<const Directory> Authority::directory(const FleetPlan& plan) const {
    auto all = std::make_shared<Directory>();
    for (const UnitPlan& unit : plan.units) {
        if (const auto issued = members.find(*unit.layer2_id); issued != members.end()) {
            all->add(issued->second.certificate);
        }
    }
    for (const auto& [id, issued] : members) {
        if (all->find(id) == nullptr) {
            all->add(issued.certificate);
        }
    }
    return all;
}

StoredProfile Authority::profile_for(const FleetPlan& plan, const UnitPlan& unit,
                                     std::shared_ptr<const Directory> all) const {
    Profile profile{.directory = std::make_shared<Directory>(std::move(all)),
                    .self = *unit.layer2_id,
                    .private_calls = plan.private_calls,
                    .answer = unit.answer,
                    .fleet = identity.public_part()};
    for (const Layer2Id id : revoked) {
        profile.directory->revoke(id);
    }
    for (const Affiliation& own : unit.groups) {
        const GroupPlan& group = plan.groups[own.group];
        const KeyRing::Head& head = keys.at(*group.layer2_id);
        profile.memberships.push_back({{group.name, group.app_id, *group.layer2_id, unit.rules_for(own, group.rules)},
                                       KeyRing::of(head.rotation, head.key),
                                       own.scan});
    }
    std::vector<Layer2Id> group_ids;
    group_ids.reserve(plan.groups.size());
    for (const GroupPlan& group : plan.groups) {
        group_ids.push_back(*group.layer2_id);
    }
    profile.may_patch = plan.may_patch(unit);
    for (const auto& [group, address] : unit.patches) {
        profile.patches.emplace_back(group_ids[group], address);
    }
    profile.presence = plan.radio.presence;
    profile.fireground = plan.fireground;
    profile.reach = reach_for(unit, plan.units, group_ids);
    profile.fleet_name = plan.name;
    profile.directives = directives;
    return {mac_settings_for(plan.radio, plan.groups[unit.groups.front().group]), std::move(profile), plan.sdr};
}

void Authority::rotate(Layer2Id group, std::uint16_t seen) {
    if (revoked.size() > Rotation::most_revoked) {
        throw std::runtime_error(
            fmt::format("a fleet can revoke at most {} radios; create a new fleet", Rotation::most_revoked));
    }
    Rotation next{.group = group, .revoked = {revoked.begin(), revoked.end()}};
    if (const auto present = keys.find(group); present != keys.end()) {
        constexpr int last = std::numeric_limits<std::uint16_t>::max();
        const Rotation& before = present->second.rotation;
        // At the last epoch, only a further revocation makes a rotation the later one.
        if (before.epoch == last && before.revoked.size() == revoked.size()) {
            throw std::runtime_error(
                fmt::format("group {} has used its last epoch; give it another layer2_id", written(group)));
        }
        next.epoch = static_cast<std::uint16_t>(std::min(std::max(before.epoch, seen) + 1, last));
    }
    const Secret key = unpredictable_key();
    next.seal(key, identity);
    keys[group] = {std::move(next), key};
}

Authority::News Authority::news_in(const Profile& profile) const {
    const auto is_trusted = [&](const Rotation& rotation) {
        if (rotation.issuer == Rotation::by_fleet) {
            return rotation.is_signed_by(identity.public_part());
        }
        const auto issuer = members.find(rotation.issuer);
        return issuer != members.end() && issuer->second.certificate.rights.admin &&
               !revoked.contains(rotation.issuer) && rotation.is_signed_by(issuer->second.certificate.keys);
    };
    std::vector<KeyRing::Head> heads = profile.custody;
    for (const Membership& membership : profile.memberships) {
        std::ranges::copy(membership.keys.heads, std::back_inserter(heads));
    }
    News news;
    for (const auto& [rotation, key] : heads) {
        const auto own = keys.find(rotation.group);
        if (own == keys.end() || own->second.rotation == rotation || own->second.rotation.supersedes(rotation)) {
            continue;
        }
        if (!is_trusted(rotation)) {
            ++news.untrusted;
            continue;
        }
        news.epochs[rotation.group] = std::max(news.epochs[rotation.group], rotation.epoch);
        std::ranges::set_difference(rotation.revoked, revoked, std::inserter(news.revoked, news.revoked.end()));
    }
    return news;
}

LockedBytes encode_authority(const Authority& authority) {
    RecordWriter out;
    out.identity(authority.identity);
    out.number(authority.serial);
    out.count(authority.keys.size());
    for (const auto& [group, head] : authority.keys) {
        out.head(head);
    }
    out.count(authority.members.size());
    for (const auto& [id, issued] : authority.members) {
        out.certificate(issued.certificate);
        out.number(issued.own_key, 1);
        out.ids(issued.groups);
    }
    out.ids(authority.revoked);
    if (version_for(authority) >= 2) {
        out.directives(authority.directives);
    }
    return out.take();
}

std::optional<Authority> decode_authority(ByteView plaintext) {
    RecordReader in(plaintext);
    const auto read_set = [&] {
        const std::vector<Layer2Id> ids = in.ids();
        return std::set<Layer2Id>(ids.begin(), ids.end());
    };
    Authority authority{in.identity(), in.number<std::uint32_t>()};
    in.repeat([&] {
        const KeyRing::Head head = in.head();
        in.expect(head.rotation.commits_to(head.key));
        authority.keys[head.rotation.group] = head;
    });
    in.repeat([&] {
        const Authority::Issued issued{in.certificate(), in.up_to(true), read_set()};
        authority.members[issued.certificate.id] = issued;
    });
    authority.revoked = read_set();
    // Version 1 ends here.
    if (!in.ended_soundly()) {
        authority.directives = in.directives();
    }
    in.expect(!authority.identity.empty());
    return in.ended_soundly() ? std::optional{std::move(authority)} : std::nullopt;
}

void carry_over(const Profile& old, Profile& fresh) {
    Directory& directory = *fresh.directory;
    fresh.identity = old.identity;
    fresh.heard = old.heard;
    fresh.heard_data = old.heard_data;
    fresh.delivered = old.delivered;
    fresh.ended_alerts = old.ended_alerts;
    fresh.held_alerts = old.held_alerts;
    for (const auto& [slot, directive] : old.directives) {
        keep_if_later(fresh.directives, *directive);
    }
    for (const Member* member : old.directory->members()) {
        if (const Member* known = directory.find(member->id); known == nullptr || known->serial < member->serial) {
            directory.add(*member);
        }
    }
    fresh.incident_groups = old.incident_groups;
    for (const auto& [id, attendance] : old.directory->incident_groups()) {
        directory.attendance(id) = attendance;
        for (const Layer2Id member : old.directory->members_of(id)) {
            directory.note_attending(id, member);
        }
    }
    // What was heard under a member's old keys says nothing of its new ones, and could make them seem too old.
    const auto has_new_keys = [&](const auto& sender) {
        const Member* before = old.directory->find(sender.first);
        return before != nullptr && before->keys.signing != directory.find(sender.first)->keys.signing;
    };
    for (auto* heard : {&fresh.heard, &fresh.heard_data}) {
        for (auto& [destination, senders] : *heard) {
            std::erase_if(senders, has_new_keys);
        }
    }
    for (const Layer2Id id : old.directory->revoked()) {
        directory.revoke(id);
    }
    for (Membership& membership : fresh.memberships) {
        const auto before =
            std::ranges::find(old.memberships, membership.group.id, [](const Membership& one) { return one.group.id; });
        if (before == old.memberships.end()) {
            continue;
        }
        const KeyRing::Head fleets = membership.keys.heads.front();
        membership.keys = before->keys;
        merge_into(membership.keys, fleets);
        membership.keys.update_master();
    }
    for (const Membership& membership : old.memberships) {
        if (old.incident_groups.contains(membership.group.id)) {
            fresh.memberships.push_back(membership);
        }
    }
    if (old.alert && old.membership_of(old.alert->group) != nullptr &&
        fresh.membership_of(old.alert->group) != nullptr) {
        fresh.alert = old.alert;
    }
    fresh.custody = old.custody;
}

}  // namespace talkaround::app
