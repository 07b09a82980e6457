#include <algorithm>

#include <fmt/format.h>

#include "app/fleet/profile_file.hpp"
#include "app/fleet/workspace.hpp"
#include "app/support/text.hpp"
#include "core/directives/bodies.hpp"

namespace talkaround::app {
namespace {

// The first row is the headings, and is left out if there is no other.
void print_table(std::ostream& out, const std::vector<Names>& rows) {
    if (rows.size() < 2) {
        return;
    }
    std::vector<std::size_t> widths(rows.front().size());
    const auto width_of = [](const std::string& cell) {
        return static_cast<std::size_t>(
            std::ranges::count_if(cell, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; }));
    };
    for (const Names& row : rows) {
        std::ranges::transform(row, widths, widths.begin(), [&](const std::string& cell, std::size_t width) {
            return std::max(width, width_of(cell));
        });
    }
    out << '\n';
    for (const Names& row : rows) {
        for (std::size_t column = 0; column + 1 < row.size(); ++column) {
            out << printable(row[column]) << std::string(widths[column] + 2 - width_of(row[column]), ' ');
        }
        out << printable(row.back()) << '\n';
    }
}

std::string described(const Rights& rights) {
    return fmt::format("priority {}{}{}{}{}{}", rights.priority,
                       rights.highest_urgency == Urgency::emergency
                           ? ""
                           : fmt::format(", at most {}", word_for(rights.highest_urgency)),
                       rights.receive_only ? ", receive_only" : "", rights.may_broadcast ? ", may_broadcast" : "",
                       rights.admin ? ", admin" : "", rights.may_command ? ", may_command" : "");
}

std::string described(const FloorRules& rules) {
    return fmt::format(
        "time_limit {}, time_warning {}, queue {}, override {}, hear {}{}{}{}", written(rules.time_limit),
        written(rules.time_warning), rules.queue, word_for(rules.override_mode), word_for(rules.hear),
        rules.emergency_time_limit ? ", emergency_time_limit " + written(*rules.emergency_time_limit) : "",
        rules.lockout > 0s ? ", lockout " + written(rules.lockout) : "",
        rules.range != Range::normal ? fmt::format(", range {}", word_for(rules.range)) : "");
}

std::string described(radio::Access access, radio::Bandwidth bandwidth, const radio::SdrSettings& sdr) {
    return fmt::format("{}, {} MHz{}", word_for(access),
                       bandwidth == radio::Bandwidth::mhz_1_4 ? 1.4 : radio::prb_count(bandwidth) / 5.0,
                       sdr.frequency ? fmt::format(", at {} MHz", *sdr.frequency / 1e6) : "");
}

// Only what differs from the defaults.
std::string described(radio::Sharing sharing, bool presence) {
    return fmt::format("{}{}", sharing == radio::Sharing::defer ? "" : fmt::format(", sharing {}", word_for(sharing)),
                       presence ? "" : ", no presence");
}

std::string described(bool relay, bool gateway, WorkScope path) {
    return fmt::format("{}{}{}", relay ? ", relay" : "", gateway ? ", gateway" : "",
                       path == WorkScope::direct ? "" : fmt::format(", path {}", word_for(path)));
}

std::string described(const Directives& directives, Layer2Id member) {
    const Standing standing = standing_of(directives, member);
    return standing == Standing::active
               ? ""
               : fmt::format("; {}{}", word_for(standing), has_obeyed(directives, member) ? "" : ", not yet confirmed");
}

std::string described(const Authority& authority, const FleetPlan& plan, const UnitPlan& unit) {
    if (authority.revoked.contains(*unit.layer2_id)) {
        return "revoked";
    }
    const auto issued = authority.members.find(*unit.layer2_id);
    if (issued == authority.members.end()) {
        return "no profile";
    }
    return fmt::format("{}, serial {}, fingerprint {}{}{}", issued->second.own_key ? "enrolled" : "issued",
                       issued->second.certificate.serial, fingerprint(issued->second.certificate.keys),
                       authority.is_current(plan, unit) ? ""
                       : authority.directives.empty()   ? "; changed since, so update its profile"
                                                        : "; changed since, so publish",
                       described(authority.directives, *unit.layer2_id));
}

}  // namespace

void check_fleet(FleetCall& call) {
    const Workspace fleet(call);
    call.out << fmt::format("{} is sound: {}, {}\n", call.fleet.string(), counted(fleet.plan().groups.size(), "group"),
                            counted(fleet.plan().units.size(), "member"));
    std::set<std::size_t> commanded;
    for (const UnitPlan& unit : fleet.plan().units) {
        for (const Affiliation& own :
             unit.rights.may_command ? std::span{unit.groups} : std::span<const Affiliation>{}) {
            commanded.insert(own.group);
        }
    }
    for (std::size_t group = 0; !commanded.empty() && group < fleet.plan().groups.size(); ++group) {
        if (!commanded.contains(group)) {
            call.notes << printable(
                fmt::format("No commander is in '{}', so none gets its alerts or can give it orders.\n",
                            fleet.plan().groups[group].name));
        }
    }
}

void list_fleet(FleetCall& call) {
    const Workspace fleet(call);
    const FleetPlan& plan = fleet.plan();
    call.out << fmt::format("Fleet {}: {}\n", printable(plan.name),
                            described(plan.radio.access, plan.radio.bandwidth, plan.sdr) +
                                described(plan.radio.sharing, plan.radio.presence));
    std::vector<Names> rows{{"GROUP", "LAYER-2 ID", "ID", "RULES"}};
    for (const GroupPlan& group : plan.groups) {
        rows.push_back(
            {group.name, written(*group.layer2_id), group.app_id.empty() ? "-" : group.app_id, described(group.rules)});
    }
    print_table(call.out, rows);
    rows = {{"MEMBER", "LAYER-2 ID", "SYNC ID", "ID", "GROUPS", "RIGHTS"}};
    for (const UnitPlan& unit : plan.units) {
        Names groups;
        for (const Affiliation& affiliation : unit.groups) {
            groups.push_back(plan.groups[affiliation.group].name);
        }
        rows.push_back({unit.name, written(*unit.layer2_id), std::to_string(static_cast<int>(*unit.sync_id)),
                        unit.app_id, fmt::format("{}", fmt::join(groups, ", ")),
                        described(unit.rights) + described(unit.relay, unit.gateway, unit.path) +
                            (unit.may_patch == true ? ", may_patch" : "") +
                            (unit.hear ? fmt::format(", hear {}", word_for(*unit.hear)) : "")});
    }
    print_table(call.out, rows);
    rows = {{"MEMBER", "GROUP", "PATCH"}};
    for (const UnitPlan& unit : plan.units) {
        for (const auto& [group, address] : unit.patches) {
            rows.push_back({unit.name, plan.groups[group].name, address});
        }
    }
    print_table(call.out, rows);
}

void show_status(FleetCall& call) {
    Workspace fleet(call);
    const FleetPlan& plan = fleet.plan();
    const Authority& authority = fleet.authority();
    call.out << fmt::format("Fleet {}: fingerprint {}\n", printable(plan.name),
                            fingerprint(authority.identity.public_part()));
    std::vector<Names> rows{{"GROUP", "EPOCH"}};
    for (const GroupPlan& group : plan.groups) {
        const auto head = authority.keys.find(*group.layer2_id);
        rows.push_back(
            {group.name, head == authority.keys.end() ? "no key yet" : std::to_string(head->second.rotation.epoch)});
    }
    print_table(call.out, rows);
    rows = {{"MEMBER", "LAYER-2 ID", "STANDING"}};
    for (const UnitPlan& unit : plan.units) {
        rows.push_back({unit.name, written(*unit.layer2_id), described(authority, plan, unit)});
    }
    for (const Layer2Id id : authority.revoked) {
        rows.push_back({name_of(authority, id), written(id), "revoked" + described(authority.directives, id)});
    }
    print_table(call.out, rows);
    fleet.warn_of_strays();
}

void show_profile(FleetCall& call, const Path& file) {
    require_content(file, read_file(file), Content::profile);
    const auto [settings, profile, sdr] = read_profile(file, call.profile_passphrase.existing(file.string()));
    const Member& self = profile.member();
    call.out << printable(fmt::format(
        "Member  {} ({}), fingerprint {}\nFleet   {}, fingerprint {}\nRadio   {}\n", self.name, self.app_id,
        fingerprint(self.keys), profile.fleet_name, fingerprint(profile.fleet),
        described(settings.access, settings.bandwidth, sdr) + described(settings.sharing, profile.presence) +
            described(profile.reach.relay, profile.reach.gateway, profile.reach.scope) +
            (profile.may_patch ? "" : ", may not patch")));
    for (const auto& [group, address] : profile.patches) {
        const Membership* membership = profile.membership_of(group);
        call.out << printable(
            fmt::format("Patch   {}={}\n", membership != nullptr ? membership->group.name : written(group), address));
    }

    std::vector<Names> rows{{"GROUP", "LAYER-2 ID", "EPOCH", "RULES"}};
    for (const auto& [group, keys, scan] : profile.memberships) {
        rows.push_back({group.name, written(group.id),
                        fmt::format("{}{}", keys.master.epoch, keys.complete() ? "" : ", awaiting a key"),
                        described(group.rules)});
    }
    print_table(call.out, rows);
    rows = {{"MEMBER", "LAYER-2 ID", "SERIAL", "RIGHTS"}};
    for (const Member* member : profile.directory->members()) {
        rows.push_back({member->name, written(member->id), std::to_string(member->serial),
                        profile.directory->is_revoked(member->id) ? "revoked" : described(member->rights)});
    }
    std::sort(rows.begin() + 1, rows.end());
    for (const Layer2Id id : profile.directory->revoked()) {
        if (profile.directory->find(id) == nullptr) {
            rows.push_back({"-", written(id), "-", "revoked"});
        }
    }
    print_table(call.out, rows);
}

}  // namespace talkaround::app
