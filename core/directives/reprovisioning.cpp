#include "core/directives/reprovisioning.hpp"

#include <algorithm>

#include "core/directives/bodies.hpp"

namespace talkaround {
namespace {

std::optional<KeyRing> published_keys(const Profile& profile, Layer2Id group) {
    for (const auto& [slot, directive] : directives_of(profile.directives, Directive::Kind::keys)) {
        if (slot.subject != group) {
            continue;
        }
        const auto grant = body_in<key_message::Grant>(profile.directives, slot).value_or(key_message::Grant{});
        const auto copy = std::ranges::find(grant.copies, profile.self, &key_message::Grant::Copy::member);
        if (const auto key = copy != grant.copies.end() ? profile.identity.open(copy->key) : std::nullopt;
            key && grant.rotation.commits_to(*key)) {
            return KeyRing::of(grant.rotation, *key);
        }
    }
    return std::nullopt;
}

std::optional<std::vector<Membership>> memberships_for(const Profile& profile,
                                                       const directive::MemberSettings& settings, bool with_scan) {
    std::vector<Membership> memberships;
    for (const Layer2Id id : settings.certificate.groups) {
        const Membership* present = profile.membership_of(id);
        auto group = body_in<Group>(profile.directives, {Directive::Kind::group, id});
        auto keys = present != nullptr ? present->keys : published_keys(profile, id);
        if (!group || !keys) {
            return std::nullopt;
        }
        group->rules.hear = settings.hear.value_or(group->rules.hear);
        const Scan scan = present != nullptr && !with_scan ? present->scan : settings.scans[memberships.size()];
        memberships.push_back({std::move(*group), std::move(*keys), scan});
    }
    for (Membership incident : profile.memberships) {
        if (profile.incident_groups.contains(incident.group.id)) {
            while (std::ranges::count(memberships, incident.group.name,
                                      [](const Membership& one) { return one.group.name; }) > 0) {
                incident.group.name += '+';
            }
            memberships.push_back(std::move(incident));
        }
    }
    return memberships;
}

}  // namespace

Reprovisioning reprovision(Profile& profile, bool with_scan) {
    using enum Directive::Kind;
    const auto settings = body_in<directive::MemberSettings>(profile.directives, {member, profile.self});
    const Member& own = profile.member();
    if (!settings || settings->certificate.keys != own.keys || settings->certificate.serial < own.serial) {
        return Reprovisioning::unchanged;
    }
    auto memberships = memberships_for(profile, *settings, with_scan);
    if (!memberships) {
        return Reprovisioning::incomplete;
    }
    auto [calls, fireground] = body_in<directive::FleetRules>(profile.directives, {rules})
                                   .value_or(directive::FleetRules{profile.private_calls, profile.fireground});
    fireground.texts = body_in<directive::Texts>(profile.directives, {texts}).value_or(profile.fireground.texts);

    const bool same = settings->certificate.signature == own.signature && calls == profile.private_calls &&
                      fireground == profile.fireground && settings->answer == profile.answer &&
                      settings->reach == profile.reach && settings->may_patch == profile.may_patch &&
                      std::ranges::equal(*memberships, profile.memberships, [](const auto& one, const auto& other) {
                          return one.group == other.group && one.scan == other.scan;
                      });
    if (same) {
        return Reprovisioning::unchanged;
    }
    profile.directory->add(settings->certificate);
    profile.memberships = std::move(*memberships);
    profile.private_calls = calls;
    profile.fireground = std::move(fireground);
    profile.answer = settings->answer;
    profile.reach = settings->reach;
    profile.may_patch = settings->may_patch;
    return Reprovisioning::changed;
}

}  // namespace talkaround
