#include "app/fleet/plan/crew_reader.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>

#include <fmt/core.h>

#include "app/fleet/plan/crew_keys.hpp"
#include "app/fleet/plan/fireground_reader.hpp"
#include "app/support/register.hpp"
#include "app/support/suggestion.hpp"
#include "app/support/text.hpp"
#include "radio/mac/mode2/selection.hpp"
#include "radio/phy/numerology.hpp"

namespace talkaround::app {
namespace {

// A fleet file has keys that a scenario has not, and the other way round.
void allow(const Table& table, FileKind kind, const KeyForms& of_fleet, const KeyForms& common,
           const KeyForms& of_scenario) {
    if (kind == FileKind::scenario) {
        return table.allow(common + of_scenario);
    }
    for (const KeyForm& form : of_scenario) {
        if (table.has(form.key)) {
            table.fail(form.key, fmt::format("'{}' belongs to an exercise; move it to a scenario that names this fleet",
                                             form.key));
        }
    }
    table.allow(of_fleet);
}

radio::Bandwidth read_bandwidth(const Table& table) {
    using enum radio::Bandwidth;
    constexpr std::array<std::pair<double, radio::Bandwidth>, 5> bandwidths{
        {{1.4, mhz_1_4}, {3, mhz_3}, {5, mhz_5}, {10, mhz_10}, {20, mhz_20}}};
    const double megahertz = table.number("bandwidth_mhz").value_or(5);
    for (const auto& [width, bandwidth] : bandwidths) {
        if (width == megahertz) {
            return bandwidth;
        }
    }
    table.fail("bandwidth_mhz", fmt::format("'bandwidth_mhz' is {}; expected 1.4, 3, 5, 10 or 20", megahertz));
}

RadioPlan read_radio(const Table& table, FileKind kind, std::optional<radio::Access> access) {
    allow(table, kind, crew_keys().radio, crew_keys().radio, crew_keys().exercise_radio);
    RadioPlan plan;
    plan.access = table.choice<radio::Access>("access").value_or(access.value_or(plan.access));
    plan.contention = table.choice<radio::Contention>("contention").value_or(plan.contention);
    plan.sharing = table.choice<radio::Sharing>("sharing").value_or(plan.sharing);
    plan.presence = table.flag("presence").value_or(plan.presence);
    plan.bandwidth = read_bandwidth(table);
    return plan;
}

std::string read_name(const Table& table, Register& names) {
    table.require("name", R"("ada")");
    const std::string name = composed(*table.text("name"));
    if (name.empty() || name.size() > limit::name_bytes) {
        table.fail("name", fmt::format("the name has {} bytes; expected 1 to {}", name.size(), limit::name_bytes));
    }
    if (std::ranges::any_of(name, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; })) {
        table.fail("name", "the name has a tab, line break or other control character; take it out");
    }
    names.add(table, "name", name);
    return name;
}

std::optional<std::string> read_app_id(const Table& table) {
    auto id = table.text("id");
    const auto printable = [](unsigned char byte) { return byte > ' ' && byte < 0x7F; };
    if (id && (!(id->starts_with("sip:") || id->starts_with("sips:")) || id->ends_with(':') ||
               id->size() > longest_app_id || !std::ranges::all_of(*id, printable))) {
        table.fail("id", fmt::format(R"('id' is "{}"; expected a SIP URI of at most {} ASCII characters, such as )"
                                     R"("sip:ada@example.org")",
                                     *id, longest_app_id));
    }
    return id;
}

std::string app_id_for(std::string_view name, std::size_t place) {
    constexpr std::size_t longest_user = 32;
    std::string user = percent_encoded(name, [](unsigned char byte) {
        return (byte < 0x80 && std::isalnum(byte) != 0) || byte == '-' || byte == '_' || byte == '.';
    });
    if (user.size() > longest_user) {
        user = fmt::format("unit~{}", place + 1);
    }
    return fmt::format("sip:{}@local", user);
}

// The default gives an emergency burst to every listener, since an emergency outranks all else.
void warn_of_hiding(const Table& table, std::string_view whom, FleetPlan& crew) {
    if (table.choice<Hear>("hear") == Hear::overridden) {
        crew.warnings.push_back(table.warning(
            "hear",
            fmt::format(
                R"(with hear = "overridden", emergency speech that overrides a talker is not played to {}; "both" plays the two)",
                whom)));
    }
}

// The first release took these for two names, and its files must still open.
void warn_of_look_alike(const Table& table, const std::string& name, std::set<std::string>& earlier, FleetPlan& crew) {
    if (!earlier.insert(with_plain_spaces(name)).second) {
        crew.warnings.push_back(table.warning(
            "name",
            fmt::format("'{}' differs from an earlier name only by a no-break space; rename one of the two", name)));
    }
}

PrivateCallRules read_private_calls(const Table& table) {
    table.allow(crew_keys().private_calls);
    PrivateCallRules rules{.floor = read_floor_rules(table, {})};
    rules.ring_time = table.duration("ring_time", 1s, 10min).value_or(rules.ring_time);
    rules.hang_time = table.duration("hang_time", 1s, 10min).value_or(rules.hang_time);
    return rules;
}

std::optional<radio::PrbRange> read_resource_blocks(const Table& table, radio::Bandwidth bandwidth) {
    const auto ends = table.pair("resource_blocks", limit::metres, "[0, 5]");
    if (!ends) {
        return std::nullopt;
    }
    const auto [first, last] = *ends;
    const int count = radio::prb_count(bandwidth);
    if (first != std::floor(first) || last != std::floor(last) || first < 0 || last >= count ||
        last - first + 1 < radio::subchannel_prbs) {
        table.fail("resource_blocks",
                   fmt::format("'resource_blocks' is [{}, {}]; expected the first and the last of at least {} blocks, "
                               "from 0 to {} on this carrier",
                               first, last, radio::subchannel_prbs, count - 1));
    }
    return radio::PrbRange{static_cast<int>(first), static_cast<int>(last - first) + 1};
}

GroupPlan read_group(const Table& table, FileKind kind, Register& names, radio::Bandwidth bandwidth) {
    allow(table, kind, crew_keys().fleet_group, crew_keys().group, crew_keys().exercise_group);
    GroupPlan group{read_name(table, names), read_app_id(table).value_or(""), read_floor_rules(table, {})};
    group.resource_blocks = read_resource_blocks(table, bandwidth);
    group.incident = table.flag("incident").value_or(false);
    if (group.incident && table.keys().size() > 2) {
        table.fail("incident", "an incident group has the rules of its host's first group; give it only a name");
    }
    return group;
}

// The places in `known` of a list of group names.
std::vector<std::size_t> read_groups(const Table& table, std::string_view key, Words known, std::string_view what) {
    std::vector<std::size_t> places;
    for (const std::string& name : table.texts(key).value_or(std::vector<std::string>{})) {
        const std::size_t place = place_of_name(name, known).value_or(known.size());
        if (place == known.size()) {
            table.fail_unknown(key, name, known, what);
        }
        if (std::ranges::count(places, place) > 0) {
            table.fail(key, fmt::format("'{}' has '{}' twice; list it once", key, name));
        }
        places.push_back(place);
    }
    return places;
}

std::vector<Affiliation> read_affiliations(const Table& table, Words groups) {
    table.require("groups", R"(["fire"])");
    std::vector<Affiliation> affiliations;
    std::vector<std::string_view> own;
    for (const std::size_t group : read_groups(table, "groups", groups, "group")) {
        affiliations.push_back({group, table.has("scan") ? Scan::off : Scan::on});
        own.push_back(groups[group]);
    }
    if (own.empty() || own.size() > limit::groups_per_unit) {
        table.fail("groups",
                   fmt::format("'groups' has {} names; expected 1 to {}", own.size(), limit::groups_per_unit));
    }
    for (const std::size_t place : read_groups(table, "scan", own, "group of this unit")) {
        affiliations[place].scan = Scan::on;
    }
    if (const auto place = table.choice("priority_scan", own, "group of this unit")) {
        affiliations[*place].scan = Scan::priority;
    }
    return affiliations;
}

// A radio has one timing, and a group on blocks of its own shares its timing with no other.
void require_one_timing(const Table& table, const UnitPlan& unit, const std::vector<GroupPlan>& groups) {
    for (const Affiliation& affiliation : unit.groups) {
        if (const GroupPlan& group = groups[affiliation.group]; group.resource_blocks && unit.groups.size() > 1) {
            table.fail("groups", fmt::format("'{}' has resource blocks of its own, so its members can be in no other "
                                             "group; take out the other groups or its 'resource_blocks'",
                                             group.name));
        }
    }
}

void read_reach(const Table& table, UnitPlan& unit, Words groups) {
    unit.relay = table.flag("relay").value_or(false);
    unit.gateway = table.flag("gateway").value_or(false);
    unit.path = table.choice<WorkScope>("path").value_or(unit.gateway ? WorkScope::both : WorkScope::direct);
    if (!table.has("relay_for")) {
        return;
    }
    if (!unit.relay && !unit.gateway) {
        table.fail("relay_for", "'relay_for' is for a relay or a gateway; add relay = true or take it out");
    }
    const std::vector<std::size_t> served = read_groups(table, "relay_for", groups, "group");
    if (served.empty() || served.size() > Reach::most_served) {
        table.fail("relay_for",
                   fmt::format("'relay_for' has {} names; expected 1 to {}", served.size(), Reach::most_served));
    }
    unit.relay_for = served;
}

void read_types(const Table& top, FleetPlan& crew) {
    Register names;
    for (const Table& table : top.tables("type", limit::types)) {
        table.allow(crew_keys().type);
        crew.types.push_back(
            {read_name(table, names), read_rights(table, {}), table.choice<Hear>("hear"), table.flag("may_patch")});
        warn_of_hiding(table, "members of this type", crew);
    }
}

void read_units(const Table& top, FileKind kind, FleetPlan& crew) {
    const auto type_names = names_of(crew.types);
    const auto groups = names_of(crew.groups);
    Register names;
    Register ids;
    std::set<std::string> plain_names;
    for (const Table& table : top.tables("unit", limit::units)) {
        if (kind != FileKind::scenario && table.has("antennas")) {
            table.fail("antennas",
                       "'antennas' is for a simulated radio; move it to a scenario that names this fleet, and start a "
                       "real one with --antennas 2");
        }
        allow(table, kind, crew_keys().fleet_unit, crew_keys().unit, crew_keys().exercise_unit);
        UnitPlan unit{.name = read_name(table, names), .groups = read_affiliations(table, groups)};
        require_one_timing(table, unit, crew.groups);
        // In a fleet the id must not change when other members come and go.
        const auto number = table.integer("sync_id").value_or(crew.units.size());
        unit.app_id = read_app_id(table).value_or(app_id_for(unit.name, number));
        ids.add(table, "id", unit.app_id);
        const auto type = table.choice("type", type_names, "participant type");
        unit.rights = read_rights(table, type ? crew.types[*type].rights : Rights{});
        unit.hear = table.has("hear") || !type ? table.choice<Hear>("hear") : crew.types[*type].hear;
        unit.may_patch = table.has("may_patch") || !type ? table.flag("may_patch") : crew.types[*type].may_patch;
        warn_of_hiding(table, unit.name, crew);
        warn_of_look_alike(table, unit.name, plain_names, crew);
        unit.answer = table.choice<AnswerMode>("answer").value_or(unit.answer);
        read_reach(table, unit, groups);
        crew.units.push_back(std::move(unit));
    }
}

}  // namespace

FloorRules read_floor_rules(const Table& table, FloorRules inherited) {
    constexpr Duration longest = FloorRules::longest_time_limit;
    FloorRules rules = inherited;
    rules.time_limit = table.duration("time_limit", 100ms, longest).value_or(rules.time_limit);
    const bool keeps_warning = !table.has("time_limit") || rules.time_limit > rules.time_warning;
    rules.time_warning = table.duration("time_warning", 0s, rules.time_limit)
                             .value_or(keeps_warning ? rules.time_warning : rules.time_limit / 2);
    if (const auto limit = table.duration("emergency_time_limit", 100ms, longest)) {
        rules.emergency_time_limit = limit;
    }
    rules.lockout = table.duration("lockout", 0s, longest).value_or(rules.lockout);
    rules.queue = table.integer("queue").value_or(rules.queue);
    rules.override_mode = table.choice<OverrideMode>("override").value_or(rules.override_mode);
    rules.hear = table.choice<Hear>("hear").value_or(rules.hear);
    rules.range = table.choice<Range>("range").value_or(rules.range);
    return rules;
}

Rights read_rights(const Table& table, Rights inherited) {
    return {.priority = static_cast<std::uint8_t>(table.integer("priority").value_or(inherited.priority)),
            .highest_urgency = table.choice<Urgency>("highest_urgency").value_or(inherited.highest_urgency),
            .receive_only = table.flag("receive_only").value_or(inherited.receive_only),
            .may_broadcast = table.flag("may_broadcast").value_or(inherited.may_broadcast),
            .admin = table.flag("admin").value_or(inherited.admin),
            .may_command = table.flag("may_command").value_or(inherited.may_command)};
}

FleetPlan read_crew(const Table& top, FileKind kind, std::optional<radio::Access> access) {
    FleetPlan crew{.radio = read_radio(top.table("radio"), kind, access),
                   .private_calls = read_private_calls(top.table("private"))};
    Register names;
    Register ids;
    std::set<std::string> plain_names;
    for (const Table& table : top.tables("group", limit::groups)) {
        const GroupPlan& group = crew.groups.emplace_back(read_group(table, kind, names, crew.radio.bandwidth));
        warn_of_hiding(table, "the members of " + group.name, crew);
        warn_of_look_alike(table, group.name, plain_names, crew);
        if (!group.app_id.empty()) {
            ids.add(table, "id", group.app_id);
        }
    }
    read_types(top, crew);
    read_units(top, kind, crew);
    crew.fireground = read_fireground(top.table("fireground"), crew);
    return crew;
}

void check_version(const Table& top) {
    if (top.integer("version", 1, 1'000'000).value_or(1) != 1) {
        top.fail("version", "the file is for a later release; this one reads version 1");
    }
}

std::string read_title(const Table& top) {
    if (top.text("name").value_or("").size() > limit::title_bytes) {
        top.fail("name", fmt::format("the name is over the limit of {} bytes; shorten it", limit::title_bytes));
    }
    return composed(top.text("name").value_or(top.file().stem().string()));
}

}  // namespace talkaround::app
