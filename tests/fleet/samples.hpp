#pragma once

#include "app/fleet/authority.hpp"
#include "core/aid/foreign_members.hpp"
#include "core/directives/bodies.hpp"
#include "core/fleet/certificate.hpp"

// What the files in vectors/ hold. Those files must open in every later release: never write them again.

namespace talkaround::app::sample {

inline constexpr std::string_view passphrase = "version one for ever";
inline constexpr Layer2Id fire{0x123401};
inline constexpr Layer2Id unified{0x565603};
inline constexpr Layer2Id ada{0x900081};
inline constexpr Layer2Id ben{0x100082};
inline constexpr Layer2Id lost{0x777783};

inline Identity identity(std::uint8_t number) {
    return {Key{number, 1}, Key{0, number, 2}};
}

inline Member member(const std::string& name, Layer2Id id, std::uint8_t number) {
    const Rights rights{number, Urgency::imminent_peril, false, true, id == ada};
    Member made{name, "sip:" + name + "@local", id, rights, identity(number).public_part(), {fire}, SyncId{number}, 7};
    certify(made, identity(1));
    return made;
}

inline KeyRing::Head head(Layer2Id group, std::uint8_t epoch, Layer2Id issuer) {
    KeyRing::Head made{{.group = group, .epoch = epoch, .issuer = issuer, .revoked = {lost}}, Key{epoch, 9}};
    made.rotation.seal(made.key, identity(issuer == ada ? 2 : 1));
    return made;
}

inline StoredProfile profile() {
    const auto directory = std::make_shared<Directory>();
    directory->add(member("ada", ada, 2));
    directory->add(member("ben", ben, 3));
    directory->revoke(lost);
    const KeyRing ring{{head(fire, 4, Rotation::by_fleet), {head(fire, 5, ada).rotation}}, {4, Key{4, 9}}};
    const Group group{"fire", "sip:fire@local", fire, {30s, 2s, 3, OverrideMode::dual, Hear::both}};
    return {{radio::Access::mode2, radio::Bandwidth::mhz_10, radio::PrbRange{6, 12}, radio::Contention::random},
            {.directory = directory,
             .self = ada,
             .identity = identity(2),
             .memberships = {{group, ring, Scan::priority}},
             .private_calls = {{20s, 1s}, 15s, 8s},
             .answer = AnswerMode::manual,
             .fleet = identity(1).public_part(),
             .custody = {head(Layer2Id{0x555502}, 6, ada)},
             .heard = {{Address::group(fire), {{ben, {{{{1000, 0xFEDCBA9876543210}, 77}}, SessionId{900, 5}}}}},
                       {Address::unit(ada), {{ben, {}}}}},
             .fleet_name = "Station 7"}};
}

/// With all that version 2 adds.
inline StoredProfile later_profile() {
    StoredProfile stored = profile();
    stored.radio.sharing = radio::Sharing::restricted;
    stored.sdr = {793e6, 30, std::nullopt, "RX2", "", "external", "gpsdo", -1500ns};
    stored.profile.heard_data = {{Address::group(fire), {{ben, {{{{1001, 7}, 9}}}}}}};
    stored.profile.delivered = {{ben, 0xCAFE}};
    stored.profile.presence = false;
    stored.profile.reach = {true, false, WorkScope::both, {fire, Layer2Id{0x555502}}, true};
    stored.profile.alert = {fire, 200, true};
    return stored;
}

/// With all that version 3 adds.
inline StoredProfile third_profile() {
    StoredProfile stored = later_profile();
    stored.profile.alert->number = 0x1234C8;
    stored.profile.ended_alerts = {0xFEDCC6, 0x0100C7};
    stored.profile.held_alerts = {{Layer2Id{2}, Layer2Id{0x100}, 0xABCDEF, {{7, 8}, 9}, true, GeoPosition{-5, 6}}};
    return stored;
}

inline StoredProfile fourth_profile() {
    StoredProfile stored = third_profile();
    Member commander = member("ben", ben, 3);
    commander.rights.may_command = true;
    certify(commander, identity(1));
    stored.profile.directory->add(commander);
    stored.profile.memberships.front().group.rules.emergency_time_limit = 90s;
    stored.profile.fireground = {10s, false, 15min, true, {"In rehab"}, {"Water on", "Wasser marsch für Trupp 2"}};
    return stored;
}

inline StoredProfile fifth_profile() {
    StoredProfile stored = fourth_profile();
    stored.profile.memberships.front().group.rules.lockout = 7s;
    stored.profile.private_calls.floor.lockout = 2s;
    stored.profile.private_calls.floor.emergency_time_limit = 4min;
    return stored;
}

/// One of each kind.
inline Directives directives() {
    using enum Directive::Kind;
    const Group named{"fire", "sip:fire@local", fire, {30s, 2s, 3, OverrideMode::dual, Hear::both, 90s, 7s}};
    const std::vector<std::pair<Directive::Slot, directive::Body>> bodies{
        {{standing, ben}, directive::Status{Standing::stunned}},
        {{obedience, ben}, directive::Status{Standing::stunned}},
        {{consent, ada}, directive::Consent{directive::Consent::State::open, unified, identity(8).public_part()}},
        {{Directive::Kind::member, ben},
         directive::MemberSettings{sample::member("ben", ben, 3),
                                   {Scan::off},
                                   Hear::both,
                                   AnswerMode::manual,
                                   {true, false, WorkScope::both, {fire}, true}}},
        {{group, fire}, named},
        {{rules}, directive::FleetRules{{named.rules, 15s, 8s}, {10s, false, 15min, true, {"In rehab"}}}},
        {{texts}, directive::Texts{"Water on"}},
        {{keys, fire}, key_message::Grant{head(fire, 4, Rotation::by_fleet).rotation, {{ben, SealedKey{5}}}}}};
    Directives all;
    for (const auto& [slot, body] : bodies) {
        Directive made{slot, slot.kind == obedience ? ben : Directive::by_fleet, 9, encode_body(body)};
        made.sign(identity(slot.kind == obedience ? 3 : 1));
        keep_if_later(all, made);
    }
    return all;
}

/// Of another fleet, which has admitted this one.
inline Charter charter() {
    Member host{"ben",
                "sip:ben@local",
                Layer2Id{0x424284},
                {.priority = 9, .admin = true},
                identity(9).public_part(),
                {Layer2Id{0x424205}}};
    certify(host, identity(8));
    Charter made{{"Unified", "", unified},
                 2,
                 1,
                 false,
                 {{"Alder County", identity(8).public_part()}, {"Station 7", identity(1).public_part()}}};
    made.sign(host, identity(9));
    return made;
}

inline StoredProfile sixth_profile() {
    StoredProfile stored = fifth_profile();
    Profile& profile = stored.profile;
    const Charter hosts = charter();
    profile.directives = directives();
    profile.incident_groups[unified] = {hosts, 1'800'000'000, 3600};
    profile.memberships.push_back({hosts.group});
    const Member host = foreign_member(*profile.directory, hosts, hosts.fleets.front(), hosts.signer);
    profile.directory->attendance(unified) = {true, {{host.id, host}}, {lost}};
    profile.directory->note_attending(unified, host.id);
    return stored;
}

inline StoredProfile seventh_profile() {
    StoredProfile stored = sixth_profile();
    stored.profile.memberships.front().group.rules.range = Range::automatic;
    return stored;
}

inline StoredProfile eighth_profile() {
    StoredProfile stored = seventh_profile();
    stored.profile.may_patch = false;
    stored.profile.patches = {{fire, "rtp://239.192.41.1:38801?codec=opus"}};
    return stored;
}

inline Authority authority() {
    return {identity(1),
            7,
            {{fire, head(fire, 4, Rotation::by_fleet)}},
            {{ada, {member("ada", ada, 2), true, {fire}}}, {ben, {member("ben", ben, 3), false, {fire}}}},
            {lost}};
}

}  // namespace talkaround::app::sample
