#include "app/fleet/publishing.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "app/fleet/issuing.hpp"
#include "app/support/text.hpp"
#include "core/directives/bodies.hpp"

namespace talkaround::app {
namespace {

using Bodies = std::map<Directive::Slot, Bytes>;

/// Null unless the member has a radio that is not revoked.
const Authority::Issued* in_service(const Authority& authority, const UnitPlan& unit) {
    const auto issued = authority.members.find(*unit.layer2_id);
    return issued == authority.members.end() || authority.revoked.contains(issued->first) ? nullptr : &issued->second;
}

/// Secrets that have come back from a backup may have heard of a later certificate than their own.
Member latest_certificate(const Authority& authority, const Member& issued) {
    const auto published =
        body_in<directive::MemberSettings>(authority.directives, {Directive::Kind::member, issued.id});
    return published && published->certificate.serial > issued.serial ? published->certificate : issued;
}

bool needs_certifying(const Authority& authority, const FleetPlan& plan, const UnitPlan& unit) {
    const Authority::Issued* issued = in_service(authority, unit);
    return issued != nullptr &&
           (!authority.is_current(plan, unit) ||
            latest_certificate(authority, issued->certificate).serial > issued->certificate.serial);
}

void certify_changed(Workspace& fleet) {
    Authority& authority = fleet.authority();
    std::set<Layer2Id> lost;
    for (const UnitPlan& unit : fleet.plan().units) {
        if (!needs_certifying(authority, fleet.plan(), unit)) {
            continue;
        }
        const Authority::Issued& issued = authority.members.at(*unit.layer2_id);
        const Member before = latest_certificate(authority, issued.certificate);
        fleet.advance_serial();
        authority.vouch(fleet.plan(), unit, before.keys, issued.own_key);
        const Member& after = issued.certificate;
        // An administrator can have made the key of any group.
        for (const auto& [group, head] : authority.keys) {
            if ((before.rights.admin && !after.rights.admin) ||
                std::ranges::count(before.groups, group) > std::ranges::count(after.groups, group)) {
                lost.insert(group);
            }
        }
    }
    for (const Layer2Id group : lost) {
        authority.rotate(group);
    }
}

// A sealed key differs each time, so what is held stays for as long as it is of the same key and for the same radios.
void add_keys(Bodies& bodies, const Authority& authority, const KeyRing::Head& head,
              std::span<const Member* const> members) {
    using key_message::Grant;
    std::uint16_t part = 0;
    do {
        const auto batch = members.first(std::min(members.size(), Grant::most_copies));
        members = members.subspan(batch.size());
        const Directive::Slot slot{Directive::Kind::keys, head.rotation.group, part++};
        const auto held = body_in<Grant>(authority.directives, slot);
        const auto is_served = [&](const Member* member, const Grant::Copy& copy) {
            return copy.member == member->id && member->serial <= authority.directives.at(slot)->serial;
        };
        if (held && held->rotation == head.rotation && std::ranges::equal(batch, held->copies, is_served)) {
            continue;
        }
        Grant grant{head.rotation};
        for (const Member* member : batch) {
            grant.copies.push_back(
                {member->id, member->keys.seal(head.key, unpredictable_key()).value_or(SealedKey{})});
        }
        bodies[slot] = encode_body(grant);
    } while (!members.empty());
}

Bodies changed_bodies(const Authority& authority, const FleetPlan& plan) {
    using enum Directive::Kind;
    Bodies bodies;
    std::vector<Layer2Id> group_ids;
    std::ranges::transform(plan.groups, std::back_inserter(group_ids),
                           [](const GroupPlan& one) { return *one.layer2_id; });
    std::map<Layer2Id, std::vector<const Member*>> members;
    for (const UnitPlan& unit : plan.units) {
        if (const Authority::Issued* issued = in_service(authority, unit)) {
            directive::MemberSettings settings{
                issued->certificate, {}, unit.hear, unit.answer, reach_for(unit, plan.units, group_ids),
                plan.may_patch(unit)};
            for (const Affiliation& own : unit.groups) {
                settings.scans.push_back(own.scan);
                members[group_ids[own.group]].push_back(&issued->certificate);
            }
            bodies[{member, *unit.layer2_id}] = encode_body(settings);
        }
    }
    for (const GroupPlan& one : plan.groups) {
        if (const auto head = authority.keys.find(*one.layer2_id); head != authority.keys.end()) {
            bodies[{group, head->first}] = encode_body(Group{one.name, one.app_id, head->first, one.rules});
            add_keys(bodies, authority, head->second, members[head->first]);
        }
    }
    bodies[{rules}] = encode_body(directive::FleetRules{plan.private_calls, plan.fireground});
    bodies[{texts}] = encode_body(plan.fireground.texts);
    std::erase_if(bodies, [&](const auto& wanted) {
        const Directive* held = directive_in(authority.directives, wanted.first);
        return held != nullptr && held->body == wanted.second;
    });
    return bodies;
}

void sign_directive(Workspace& fleet, Directive::Slot slot, Bytes body, std::uint32_t least_serial = 0) {
    fleet.advance_serial();
    Authority& authority = fleet.authority();
    const Directive* held = directive_in(authority.directives, slot);
    if (held != nullptr && held->serial >= Directive::last_serial - 1 && least_serial != Directive::last_serial) {
        fleet.fail(fmt::format("nothing can follow the last order for {}; revoke and replace that radio",
                               name_of(authority, slot.subject)));
    }
    Directive directive{slot, Directive::by_fleet,
                        std::max({authority.serial, least_serial, held != nullptr ? held->serial + 1 : 0}),
                        std::move(body)};
    directive.sign(authority.identity);
    authority.directives[slot] = std::make_shared<const Directive>(std::move(directive));
}

// Radios drop the orders of an administrator who is revoked, or is one no longer.
void replace_void_orders(Workspace& fleet) {
    Authority& authority = fleet.authority();
    for (const auto& [slot, held] : Directives{authority.directives}) {
        const auto issuer = authority.members.find(held->issuer);
        if (slot.kind == Directive::Kind::obedience || issuer == authority.members.end() ||
            (issuer->second.certificate.rights.admin && !authority.revoked.contains(held->issuer))) {
            continue;
        }
        const Standing standing =
            slot.kind == Directive::Kind::standing ? standing_of(authority.directives, slot.subject) : Standing::active;
        if (standing == Standing::stunned ||
            (standing == Standing::wiped && !has_obeyed(authority.directives, slot.subject))) {
            fleet.note(printable(fmt::format(
                "The {} of {}'s radio is called off, since {} ordered it; order it again if it is still wanted",
                standing == Standing::stunned ? "stun" : "wipe", name_of(authority, slot.subject),
                issuer->second.certificate.name)));
        }
        if (slot.kind == Directive::Kind::standing && held->serial < Directive::last_serial - 1) {
            sign_standing(fleet, slot.subject, Standing::active);
        } else {
            authority.directives.erase(slot);
        }
    }
}

}  // namespace

std::size_t sign_changes(Workspace& fleet) {
    require_revocations(fleet);
    certify_changed(fleet);
    replace_void_orders(fleet);
    Bodies bodies = changed_bodies(fleet.authority(), fleet.plan());
    for (auto& [slot, body] : bodies) {
        sign_directive(fleet, slot, std::move(body));
    }
    return bodies.size();
}

void keep_published(Workspace& fleet) {
    if (!fleet.authority().directives.empty()) {
        sign_changes(fleet);
    }
}

bool has_unpublished_changes(const Authority& authority, const FleetPlan& plan) {
    return std::ranges::any_of(plan.units,
                               [&](const UnitPlan& unit) { return needs_certifying(authority, plan, unit); }) ||
           !changed_bodies(authority, plan).empty();
}

void sign_standing(Workspace& fleet, Layer2Id member, Standing standing) {
    sign_directive(fleet, {Directive::Kind::standing, member}, encode_body(directive::Status{standing}),
                   standing == Standing::wiped ? Directive::last_serial : 0);
    fleet.authority().directives.erase({Directive::Kind::obedience, member});
}

void publish_changes(FleetCall& call) {
    Workspace fleet(call);
    const std::size_t count = sign_changes(fleet);
    fleet.commit();
    call.out << fmt::format("Signed {}\n", counted(count, "change"));
    fleet.warn_of_strays();
}

}  // namespace talkaround::app
