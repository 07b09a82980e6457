#include "app/fleet/profile_format.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "app/fleet/record.hpp"
#include "core/aid/foreign_members.hpp"

namespace talkaround::app {
namespace {

void write_time(RecordWriter& out, Duration time) {
    out.number(time / 1ms, 4);
}

Duration read_time(RecordReader& in) {
    return std::chrono::milliseconds{in.number<std::uint32_t>()};
}

void write_radio(RecordWriter& out, const radio::MacSettings& settings) {
    out.number(settings.access, 1);
    out.number(settings.contention, 1);
    out.number(radio::prb_count(settings.bandwidth), 1);
    out.number(settings.share.value_or(radio::PrbRange{}).first, 1);
    out.number(settings.share.value_or(radio::PrbRange{}).count, 1);
}

radio::MacSettings read_radio(RecordReader& in) {
    using enum radio::Bandwidth;
    radio::MacSettings settings;
    settings.access = in.up_to(radio::Access::reservation);
    settings.contention = in.up_to(radio::Contention::random);
    settings.bandwidth = in.up_to(mhz_20);
    in.expect(std::ranges::count(std::array{mhz_1_4, mhz_3, mhz_5, mhz_10, mhz_20}, settings.bandwidth) > 0);
    const radio::PrbRange share{in.number<int>(1), in.number<int>(1)};
    in.expect(share.first + share.count <= radio::prb_count(settings.bandwidth));
    settings.share = share.count > 0 ? std::optional{share} : std::nullopt;
    return settings;
}

void write_sdr(RecordWriter& out, const radio::SdrSettings& sdr) {
    for (const std::optional<double>& number : {sdr.frequency, sdr.receive_gain, sdr.transmit_gain}) {
        out.number(number.has_value(), 1);
        out.number(std::bit_cast<std::uint64_t>(number.value_or(0)));
    }
    for (const std::string& name : {sdr.receive_antenna, sdr.transmit_antenna, sdr.clock_source, sdr.time_source}) {
        out.text(name);
    }
    out.number(sdr.transmit_delay.value_or(0ns).count(), 4);
}

radio::SdrSettings read_sdr(RecordReader& in) {
    const auto number = [&in] {
        const bool given = in.up_to(true);
        const auto value = std::bit_cast<double>(in.number<std::uint64_t>());
        return in.expect(std::isfinite(value)) && given ? std::optional{value} : std::nullopt;
    };
    radio::SdrSettings sdr{number(), number(), number(), in.text(), in.text(), in.text(), in.text()};
    if (const auto delay = static_cast<std::int32_t>(in.number<std::uint32_t>()); delay != 0) {
        sdr.transmit_delay = std::chrono::nanoseconds{delay};
    }
    return sdr;
}

void write_rules(RecordWriter& out, const FloorRules& rules) {
    write_time(out, rules.time_limit);
    write_time(out, rules.time_warning);
    out.number(rules.queue, 1);
    out.number(rules.override_mode);
    out.number(rules.hear);
}

FloorRules read_rules(RecordReader& in) {
    const FloorRules rules{read_time(in), read_time(in), in.up_to(FloorRules::longest_queue),
                           in.up_to(OverrideMode::dual), in.up_to(Hear::both)};
    in.expect(rules.time_limit <= FloorRules::longest_time_limit && rules.time_warning <= rules.time_limit);
    return rules;
}

// Each group's order is stored as well as the certificates, since seniority in synchronisation comes from it.
void write_directory(RecordWriter& out, const Directory& directory) {
    const std::vector<const Member*> members = directory.members();
    std::set<Layer2Id> groups;
    out.count(members.size());
    for (const Member* member : members) {
        out.certificate(*member);
        groups.insert(member->groups.begin(), member->groups.end());
    }
    out.count(groups.size());
    for (const Layer2Id group : groups) {
        out.id(group);
        out.ids(directory.members_of(group));
    }
    out.ids(directory.revoked());
}

std::shared_ptr<Directory> read_directory(RecordReader& in) {
    auto directory = std::make_shared<Directory>();
    std::map<Layer2Id, Member> members;
    in.repeat([&] {
        Member member = in.certificate();
        members[member.id] = member;
    });
    in.repeat([&] {
        const Layer2Id group = in.id();
        for (const Layer2Id id : in.ids()) {
            if (in.expect(members.contains(id))) {
                Member place_holder = members[id];
                place_holder.groups = {group};
                directory->add(std::move(place_holder));
            }
        }
    });
    for (const Layer2Id id : in.ids()) {
        directory->revoke(id);
    }
    // The revoked first, so that a sync id that two have had leads to the other.
    for (const bool revoked : {true, false}) {
        for (const auto& [id, member] : members) {
            if (directory->is_revoked(id) == revoked) {
                directory->add(member);
            }
        }
    }
    return directory;
}

void write_heads(RecordWriter& out, const std::vector<KeyRing::Head>& heads) {
    out.count(heads.size());
    for (const KeyRing::Head& head : heads) {
        out.head(head);
    }
}

std::vector<KeyRing::Head> read_heads(RecordReader& in) {
    std::vector<KeyRing::Head> heads;
    in.repeat([&] { heads.push_back(in.head()); });
    return heads;
}

void write_membership(RecordWriter& out, const Membership& membership) {
    out.text(membership.group.name);
    out.text(membership.group.app_id);
    out.id(membership.group.id);
    write_rules(out, membership.group.rules);
    write_heads(out, membership.keys.heads);
    out.number(membership.keys.master.epoch);
    out.secret(membership.keys.master.secret.view());
    out.number(membership.scan);
}

Membership read_membership(RecordReader& in) {
    return {.group = {in.text(), in.text(), in.id(), read_rules(in)},
            .keys = {read_heads(in), {in.number<std::uint16_t>(), in.secret()}},
            .scan = in.up_to(Scan::priority)};
}

void write_session(RecordWriter& out, SessionId session) {
    out.number(session.began);
    out.number(session.salt);
}

SessionId read_session(RecordReader& in) {
    return {in.number<std::uint32_t>(), in.number<std::uint64_t>()};
}

void write_replay_state(RecordWriter& out, const ReplayState& state) {
    out.count(state.size());
    for (const auto& [sender, marks] : state) {
        out.id(sender);
        out.count(marks.sessions.size());
        for (const ReplayMarks::Session& session : marks.sessions) {
            write_session(out, session.id);
            out.number(session.highest);
        }
        out.number(marks.forgotten.has_value(), 1);
        if (marks.forgotten) {
            write_session(out, *marks.forgotten);
        }
    }
}

ReplayState read_replay_state(RecordReader& in) {
    ReplayState state;
    in.repeat([&] {
        ReplayMarks& marks = state[in.id()];
        in.repeat([&] { marks.sessions.push_back({read_session(in), in.number<std::uint32_t>()}); });
        if (in.up_to(true)) {
            marks.forgotten = read_session(in);
        }
    });
    return state;
}

void write_heard(RecordWriter& out, const std::map<Address, ReplayState>& heard) {
    out.count(heard.size());
    for (const auto& [address, state] : heard) {
        out.number(address.kind);
        out.id(address.id);
        write_replay_state(out, state);
    }
}

std::map<Address, ReplayState> read_heard(RecordReader& in) {
    std::map<Address, ReplayState> heard;
    in.repeat([&] {
        const Address address{in.up_to(Address::Kind::unit), in.id()};
        heard[address] = read_replay_state(in);
    });
    return heard;
}

void write_data_and_reach(RecordWriter& out, const Profile& profile) {
    write_heard(out, profile.heard_data);
    out.count(profile.delivered.size());
    for (const auto& [sender, transfer] : profile.delivered) {
        out.id(sender);
        out.number(transfer);
    }
    const Reach& reach = profile.reach;
    for (const bool flag : {profile.presence, reach.relay, reach.gateway}) {
        out.number(flag, 1);
    }
    out.number(reach.scope);
    out.ids(reach.serves);
    out.number(reach.indirect, 1);
    out.number(profile.alert.has_value(), 1);
    if (const auto& alert = profile.alert) {
        out.id(alert->group);
        out.number(alert->number, 1);
        out.number(alert->acknowledged, 1);
    }
}

void read_data_and_reach(RecordReader& in, Profile& profile) {
    profile.heard_data = read_heard(in);
    in.repeat([&] {
        const Layer2Id sender = in.id();
        profile.delivered.emplace_back(sender, in.number<std::uint32_t>());
    });
    profile.presence = in.up_to(true);
    profile.reach = {in.up_to(true), in.up_to(true), in.up_to(WorkScope::both), in.ids(), in.up_to(true)};
    in.expect(profile.reach.serves.size() <= Reach::most_served);
    if (in.up_to(true)) {
        const RaisedAlert alert{in.id(), in.number<std::uint8_t>(), in.up_to(true)};
        in.expect(std::ranges::any_of(profile.memberships,
                                      [&](const Membership& one) { return one.group.id == alert.group; }));
        profile.alert = alert;
    }
}

// The earliest that can hold the profile, so that an earlier release can open it for as long as possible.
std::uint8_t version_for(const Profile& profile) {
    if (!profile.may_patch || !profile.patches.empty()) {
        return 8;
    }

    if (std::ranges::any_of(profile.memberships,
                            [](const Membership& one) { return one.group.rules.range != Range::normal; })) {
        return 7;
    }
    if (!profile.directives.empty() || !profile.incident_groups.empty()) {
        return 6;
    }
    const FloorRules& calls = profile.private_calls.floor;
    if (calls.emergency_time_limit || calls.lockout > 0s ||
        std::ranges::any_of(profile.memberships, [](const Membership& one) { return one.group.rules.lockout > 0s; })) {
        return 5;
    }
    const bool has_fireground =
        profile.fireground != FiregroundRules{} ||
        std::ranges::any_of(profile.memberships,
                            [](const Membership& one) { return one.group.rules.emergency_time_limit.has_value(); }) ||
        std::ranges::any_of(profile.directory->members(),
                            [](const Member* member) { return member->rights.may_command; });
    if (has_fireground) {
        return 4;
    }
    const bool has_alerts = (profile.alert && profile.alert->number > 0xFF) || !profile.ended_alerts.empty() ||
                            !profile.held_alerts.empty();
    return has_alerts ? 3 : 2;
}

void write_fireground(RecordWriter& out, const Profile& profile) {
    for (const Membership& membership : profile.memberships) {
        write_time(out, membership.group.rules.emergency_time_limit.value_or(0s));
    }
    const FiregroundRules& rules = profile.fireground;
    write_time(out, rules.hot_microphone);
    out.number(rules.silent_mutes_alarm, 1);
    write_time(out, rules.roll_call_interval);
    out.number(rules.record_incident, 1);
    for (const auto* phrases : {&rules.statuses, &rules.texts}) {
        out.count(phrases->size());
        for (const std::string& phrase : *phrases) {
            out.text(phrase);
        }
    }
}

std::optional<Duration> read_emergency_limit(RecordReader& in) {
    const Duration limit = read_time(in);
    return limit > 0s && in.expect(limit <= FloorRules::longest_time_limit) ? std::optional{limit} : std::nullopt;
}

void write_lockouts(RecordWriter& out, const Profile& profile) {
    for (const Membership& membership : profile.memberships) {
        write_time(out, membership.group.rules.lockout);
    }
    write_time(out, profile.private_calls.floor.lockout);
    write_time(out, profile.private_calls.floor.emergency_time_limit.value_or(0s));
}

void read_lockouts(RecordReader& in, Profile& profile) {
    for (Membership& membership : profile.memberships) {
        membership.group.rules.lockout = read_time(in);
    }
    profile.private_calls.floor.lockout = read_time(in);
    profile.private_calls.floor.emergency_time_limit = read_emergency_limit(in);
}

void read_fireground(RecordReader& in, Profile& profile) {
    for (Membership& membership : profile.memberships) {
        membership.group.rules.emergency_time_limit = read_emergency_limit(in);
    }
    FiregroundRules& rules = profile.fireground = {read_time(in), in.up_to(true), read_time(in), in.up_to(true)};
    for (auto* phrases : {&rules.statuses, &rules.texts}) {
        in.repeat([&] { phrases->push_back(in.text()); });
    }
}

void write_incident_groups(RecordWriter& out, const Profile& profile) {
    out.count(profile.incident_groups.size());
    for (const auto& [id, group] : profile.incident_groups) {
        const Directory::Attendance& attendance = profile.directory->incident_groups().at(id);
        out.charter(group.charter);
        out.number(group.lapses_on);
        out.number(group.seconds_left);
        out.count(attendance.foreign.size());
        for (const auto& [member_id, member] : attendance.foreign) {
            out.certificate(member.certificate());
            out.public_identity(member.foreign_fleet);
            out.text(member.foreign_fleet_name);
            out.text(member.name);
        }
        out.ids(profile.directory->members_of(id));
        out.ids(attendance.expelled);
    }
}

void read_incident_groups(RecordReader& in, Profile& profile) {
    Directory& directory = *profile.directory;
    in.repeat([&] {
        const IncidentGroup group{in.charter(), in.number<std::uint32_t>(), in.number<std::uint32_t>()};
        const Layer2Id id = group.charter.group.id;
        if (!in.expect(group.is_live() == (profile.membership_of(id) != nullptr) && directory.members_of(id).empty()) ||
            !in.sound()) {
            return;
        }
        profile.incident_groups[id] = group;
        Directory::Attendance& attendance = directory.attendance(id);
        attendance.open = group.is_live();
        in.repeat([&] {
            const Member certificate = in.certificate();
            const PublicIdentity keys = in.public_identity();
            Member member = foreign_member(directory, group.charter, {in.text(), keys}, certificate);
            member.name = in.text();
            attendance.foreign[member.id] = member;
        });
        for (const Layer2Id member : in.ids()) {
            if (in.expect(directory.find(member) != nullptr)) {
                directory.note_attending(id, member);
            }
        }
        const std::vector<Layer2Id> expelled = in.ids();
        attendance.expelled.insert(expelled.begin(), expelled.end());
    });
}

void write_alerts(RecordWriter& out, const Profile& profile) {
    out.number(profile.alert ? profile.alert->number >> 8U : 0, 2);
    out.count(profile.ended_alerts.size());
    for (const AlertNumber number : profile.ended_alerts) {
        out.number(number, 3);
    }
    out.count(profile.held_alerts.size());
    for (const HeldAlert& alert : profile.held_alerts) {
        out.id(alert.member);
        out.id(alert.group);
        out.number(alert.number, 3);
        write_session(out, alert.order.first);
        out.number(alert.order.second);
        out.number(alert.acknowledged, 1);
        out.number(alert.position.has_value(), 1);
        if (alert.position) {
            out.number(static_cast<std::uint32_t>(alert.position->latitude));
            out.number(static_cast<std::uint32_t>(alert.position->longitude));
        }
    }
}

void read_alerts(RecordReader& in, Profile& profile) {
    const auto upper = in.number<AlertNumber>(2);
    if (profile.alert) {
        profile.alert->number |= upper << 8U;
    }
    in.repeat([&] { profile.ended_alerts.push_back(in.number<AlertNumber>(3)); });
    in.repeat([&] {
        HeldAlert& alert = profile.held_alerts.emplace_back(HeldAlert{in.id(),
                                                                      in.id(),
                                                                      in.number<AlertNumber>(3),
                                                                      {read_session(in), in.number<std::uint32_t>()},
                                                                      in.up_to(true)});
        if (in.up_to(true)) {
            alert.position = {in.number<std::int32_t>(), in.number<std::int32_t>()};
        }
    });
}

void write_patches(RecordWriter& out, const Profile& profile) {
    out.number(profile.may_patch, 1);
    out.count(profile.patches.size());
    for (const auto& [group, address] : profile.patches) {
        out.id(group);
        out.text(address);
    }
}

void read_patches(RecordReader& in, Profile& profile) {
    profile.may_patch = in.up_to(true);
    in.repeat([&] {
        const Layer2Id group = in.id();
        profile.patches.emplace_back(group, in.text());
    });
}

}  // namespace

LockedBytes encode_profile(const StoredProfile& stored) {
    const Profile& profile = stored.profile;
    RecordWriter out;
    out.text(profile.fleet_name);
    write_radio(out, stored.radio);
    out.public_identity(profile.fleet);
    out.id(profile.self);
    out.identity(profile.identity);
    write_rules(out, profile.private_calls.floor);
    write_time(out, profile.private_calls.ring_time);
    write_time(out, profile.private_calls.hang_time);
    out.number(profile.answer);
    write_directory(out, *profile.directory);
    out.count(profile.memberships.size());
    for (const Membership& membership : profile.memberships) {
        write_membership(out, membership);
    }
    write_heads(out, profile.custody);
    write_heard(out, profile.heard);
    write_sdr(out, stored.sdr);
    out.number(stored.radio.sharing);
    write_data_and_reach(out, profile);
    const std::uint8_t version = version_for(profile);
    if (version >= 3) {
        write_alerts(out, profile);
    }
    if (version >= 4) {
        write_fireground(out, profile);
    }
    if (version >= 5) {
        write_lockouts(out, profile);
    }
    if (version >= 6) {
        out.directives(profile.directives);
        write_incident_groups(out, profile);
    }
    if (version >= 7) {
        for (const Membership& membership : profile.memberships) {
            out.number(membership.group.rules.range);
        }
    }
    if (version >= 8) {
        write_patches(out, profile);
    }
    return out.take();
}

Bytes seal_profile(const Vault& vault, const StoredProfile& stored) {
    return vault.seal(Content::profile, encode_profile(stored), version_for(stored.profile));
}

std::optional<StoredProfile> decode_profile(ByteView plaintext) {
    RecordReader in(plaintext);
    StoredProfile stored;
    Profile& profile = stored.profile;
    profile.fleet_name = in.text();
    stored.radio = read_radio(in);
    profile.fleet = in.public_identity();
    profile.self = in.id();
    profile.identity = in.identity();
    profile.private_calls = {read_rules(in), read_time(in), read_time(in)};
    profile.answer = in.up_to(AnswerMode::manual);
    profile.directory = read_directory(in);
    in.repeat([&] { profile.memberships.push_back(read_membership(in)); });
    profile.custody = read_heads(in);
    profile.heard = read_heard(in);
    // Version 1 ends here.
    if (!in.ended_soundly()) {
        stored.sdr = read_sdr(in);
        stored.radio.sharing = in.up_to(radio::Sharing::persistence);
        read_data_and_reach(in, profile);
    }
    // Version 2 ends here.
    if (!in.ended_soundly()) {
        read_alerts(in, profile);
    }
    // Version 3 ends here.
    if (!in.ended_soundly()) {
        read_fireground(in, profile);
    }
    // Version 4 ends here.
    if (!in.ended_soundly()) {
        read_lockouts(in, profile);
    }
    // Version 5 ends here.
    if (!in.ended_soundly()) {
        profile.directives = in.directives();
        read_incident_groups(in, profile);
    }
    // Version 6 ends here.
    if (!in.ended_soundly()) {
        for (Membership& membership : profile.memberships) {
            membership.group.rules.range = in.up_to(Range::automatic);
        }
    }
    // Version 7 ends here.
    if (!in.ended_soundly()) {
        read_patches(in, profile);
    }
    in.expect(!profile.memberships.empty() && !profile.incident_groups.contains(profile.memberships.front().group.id) &&
              profile.directory->find(profile.self) != nullptr);
    return in.ended_soundly() ? std::optional{std::move(stored)} : std::nullopt;
}

}  // namespace talkaround::app
