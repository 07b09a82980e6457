#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "app/fleet/entries.hpp"
#include "app/fleet/plan/crew_reader.hpp"
#include "app/fleet/workspace.hpp"
#include "app/support/json.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

FleetEntry named_entry(const std::string& name, const Settings& settings) {
    FleetEntry entry{{{"name", toml_text(name)}}};
    std::ranges::copy(settings, std::back_inserter(entry.settings));
    return entry;
}

void insert_groups(Workspace& fleet, const Names& names, const Settings& settings) {
    require_new_names(fleet, names, names_of(fleet.plan().groups));
    IdPool ids(fleet.plan());
    std::vector<FleetEntry> entries;
    for (const std::string& name : names) {
        entries.push_back(group_entry(ids, fleet.plan(), name, settings));
    }
    fleet.text().add("group", entries);
}

void insert_members(Workspace& fleet, const Names& names, Names groups, const Settings& settings) {
    if (groups.empty() && !names.empty()) {
        if (fleet.plan().groups.size() != 1) {
            fleet.fail(fmt::format("the fleet has {}; say which the members are in with --group",
                                   counted(fleet.plan().groups.size(), "group")));
        }
        groups = {fleet.plan().groups.front().name};
    }
    fleet.places_of(groups, names_of(fleet.plan().groups), "group");
    require_new_names(fleet, names, names_of(fleet.plan().units));
    IdPool ids(fleet.plan());
    std::vector<FleetEntry> entries;
    for (const std::string& name : names) {
        entries.push_back(member_entry(ids, name, groups, settings));
    }
    fleet.text().add("unit", entries);
}

void report_secrets(FleetCall& call, Workspace& fleet) {
    call.out << fmt::format("Created {}; the fleet's fingerprint is {}\n", fleet.secrets_file().string(),
                            fingerprint(fleet.authority().identity.public_part()));
    call.notes
        << "Keep a copy of the secrets and their passphrase: without them nobody can be added or revoked here.\n";
}

}  // namespace

// The file's reader refuses a name that is the very same.
void require_new_names(const Workspace& fleet, const Names& names, Words known) {
    std::map<std::string, std::string> seen;
    for (const std::string_view name : known) {
        seen.emplace(with_plain_spaces(name), name);
    }
    for (const std::string& name : names) {
        const std::string whole = composed(printable(name));
        if (const std::string& other = seen.emplace(with_plain_spaces(whole), whole).first->second; other != whole) {
            fleet.fail(fmt::format("'{}' is there already, but for a no-break space; choose another name", other));
        }
    }
}

FleetEntry group_entry(IdPool& ids, const FleetPlan& plan, const std::string& name, const Settings& settings) {
    constexpr Duration safe_emergency_limit = 3min;
    FleetEntry entry = named_entry(name, settings);
    const auto given = [&](std::string_view key) {
        const auto found = std::ranges::find(settings, key, &Settings::value_type::first);
        return found != settings.end() ? found->second : "";
    };
    if (plan.groups.empty() ||
        std::ranges::any_of(plan.groups, [](const GroupPlan& one) { return one.rules.lockout > 0s; })) {
        std::string limit = given("time_limit");
        std::erase(limit, '"');
        if (given("emergency_time_limit").empty() && parse_time(limit) < safe_emergency_limit.count()) {
            entry.settings.emplace_back("emergency_time_limit", toml_text(written(safe_emergency_limit)));
        }
        if (given("lockout").empty()) {
            entry.settings.emplace_back("lockout", toml_text("5s"));
        }
    }
    if (given("range").empty() && (plan.groups.empty() || std::ranges::any_of(plan.groups, [](const GroupPlan& one) {
                                       return one.rules.range != Range::normal;
                                   }))) {
        entry.settings.emplace_back("range", toml_text("auto"));
    }
    entry.settings.emplace_back("layer2_id", written(ids.draw(Address::Kind::group)));
    return entry;
}

FleetEntry member_entry(IdPool& ids, const std::string& name, const Names& groups, const Settings& settings,
                        std::optional<Layer2Id> layer2_id) {
    FleetEntry entry = named_entry(name, settings);
    entry.settings.emplace(entry.settings.begin() + 1, "groups", toml_value(groups));
    entry.settings.emplace_back("layer2_id", written(layer2_id ? *layer2_id : ids.draw(Address::Kind::unit)));
    entry.settings.emplace_back("sync_id", std::to_string(static_cast<int>(ids.draw_sync_id())));
    return entry;
}

void create_fleet(FleetCall& call, const NewFleet& request) {
    Workspace fleet(
        call, fmt::format(
                  "# A Talkaround fleet. It holds no secrets, and you can edit it.\n"
                  "# While no member or type has the key may_patch, every member may patch a group to another system.\n"
                  "version = 1\nname = {}\n\n[radio]\naccess = {}\nbandwidth_mhz = {}\n"

                  "\n[fireground]\nsilent_mutes_alarm = false\n",
                  toml_text(request.name.value_or(call.fleet.stem().string())), toml_text(request.access),
                  request.bandwidth_mhz));
    insert_groups(fleet, request.groups, {});
    insert_members(fleet, request.members, request.groups, {});
    fleet.create_authority();
    fleet.commit();
    call.out << fmt::format("Created {} with {} and {}\n", call.fleet.string(), counted(request.groups.size(), "group"),
                            counted(request.members.size(), "member"));
    report_secrets(call, fleet);
}

void create_secrets(FleetCall& call) {
    Workspace fleet(call);
    fleet.create_authority();
    fleet.commit();
    report_secrets(call, fleet);
}

void add_members(FleetCall& call, const Names& names, const Names& groups, const Settings& settings) {
    Workspace fleet(call);
    insert_members(fleet, names, groups, settings);
    fleet.commit();
    call.out << fmt::format("Added {}\n", counted(names.size(), "member"));
}

void add_groups(FleetCall& call, const Names& names, const Settings& settings) {
    Workspace fleet(call);
    insert_groups(fleet, names, settings);
    fleet.commit();
    call.out << fmt::format("Added {}\n", counted(names.size(), "group"));
}

void add_types(FleetCall& call, const Names& names, const Settings& settings) {
    Workspace fleet(call);
    require_new_names(fleet, names, names_of(fleet.plan().types));
    for (const std::string& name : names) {
        fleet.text().add("type", {named_entry(name, settings)});
    }
    fleet.commit();
    call.out << fmt::format("Added {}\n", counted(names.size(), "participant type"));
}

void remove_types(FleetCall& call, const Names& names) {
    Workspace fleet(call);
    for (const std::string& name : names) {
        fleet.text().remove("type", fleet.places_of({name}, names_of(fleet.plan().types), "type").front());
    }
    fleet.commit();
    call.out << fmt::format("Removed {}\n", counted(names.size(), "participant type"));
}

void remove_groups(FleetCall& call, const Names& names) {
    Workspace fleet(call);
    std::vector<std::size_t> places = fleet.places_of(names, names_of(fleet.plan().groups), "group");
    std::ranges::sort(places, std::greater{});
    for (const std::size_t place : places) {
        for (const UnitPlan& unit : fleet.plan().units) {
            if (std::ranges::count(unit.groups, place, &Affiliation::group) > 0) {
                fleet.fail(
                    fmt::format("'{}' is still in the group '{}'; take the group out of each member's 'groups' first",
                                unit.name, fleet.plan().groups[place].name));
            }
        }
        fleet.text().remove("group", place);
    }
    fleet.commit();
    call.out << fmt::format("Removed {}\n", counted(names.size(), "group"));
    call.notes << "A radio keeps a removed group until the change is published, or its profile is updated.\n";
}

}  // namespace talkaround::app
