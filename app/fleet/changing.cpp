#include <algorithm>

#include <fmt/format.h>

#include "app/fleet/entries.hpp"
#include "app/fleet/plan/crew_keys.hpp"
#include "app/fleet/plan/crew_reader.hpp"
#include "app/fleet/plan/patch_address.hpp"
#include "app/support/json.hpp"
#include "app/support/sheets/cell.hpp"
#include "app/support/suggestion.hpp"
#include "app/support/text.hpp"
#include "app/support/toml_writer.hpp"

namespace talkaround::app {
namespace {

Names typed_list(const Path& fleet, const std::string& typed) {
    return typed.starts_with('[') ? *Table::parse(fleet, "list = " + typed).texts("list") : sheet::split(typed, ";");
}

// What is not of the key's type is quoted, so that the file's reader refuses it in its own words.
std::string as_toml(const Path& fleet, const KeyForm& form, const std::string& typed) {
    using enum KeyForm::Type;
    const auto is_made_of = [&](std::string_view letters) {
        return typed.find_first_not_of(letters) == std::string::npos;
    };
    if (typed.empty() || (form.type == flag && (typed == "true" || typed == "false")) ||
        (form.type == integer && is_made_of("0123456789")) || (form.type == number && is_made_of("0123456789.-")) ||
        (form.type == pair && is_made_of("0123456789, []"))) {
        return typed;
    }
    return form.type == names ? toml_value(typed_list(fleet, typed)) : toml_text(typed);
}

void follow_rename(std::vector<KeyChange>& changes, const Table& top, Words keys, const std::string& from,
                   const std::string& to) {
    const std::vector<Table> units = top.tables("unit", limit::units);
    const std::array<std::string_view, 1> old{from};
    for (std::size_t place = 0; place < units.size(); ++place) {
        for (const std::string_view key : keys) {
            if (!units[place].has(key)) {
                continue;
            }
            Json value = units[place].json(key);
            for (Json& name : value) {
                const std::string text = name;
                if (key != "patches" && place_of_name(text, old)) {
                    name = to;
                } else if (key == "patches" && place_of_name(read_patch(text).group, old)) {
                    name = to + '=' + read_patch(text).address.text;
                }
            }
            if (value != units[place].json(key)) {
                changes.push_back({"unit", place, std::string{key}, toml_value(value)});
            }
        }
    }
}

}  // namespace

void change_groups(std::vector<KeyChange>& changes, const Table& unit, std::size_t place, const Names& groups) {
    const std::vector<std::string_view> own(groups.begin(), groups.end());
    changes.push_back({"unit", place, "groups", toml_value(groups)});
    if (auto scanned = unit.texts("scan");
        scanned && std::erase_if(*scanned, [&](const std::string& one) { return !place_of_name(one, own); }) > 0) {
        changes.push_back({"unit", place, "scan", toml_value(*scanned)});
    }
    if (const auto first = unit.text("priority_scan"); first && !place_of_name(*first, own)) {
        changes.push_back({"unit", place, "priority_scan"});
    }
}

const KeyForms& keys_of_table(std::string_view kind) {
    const CrewKeys& keys = crew_keys();
    static const KeyForms top{keys.heading.back()};
    const auto table = std::ranges::find(keys.fleet, kind, &KeyForm::key);
    // A member's and a group's ids are not among them: the secrets know it by those.
    return kind == "unit"              ? keys.fleet_unit_settings
           : kind == "group"           ? keys.group
           : table != keys.fleet.end() ? table->keys
                                       : top;
}

void change_settings(FleetCall& call, const std::string& kind, const std::string& name, const Settings& typed) {
    Workspace fleet(call);
    const FleetPlan& plan = fleet.plan();
    const Table top = fleet.text().top();
    const auto known = kind == "unit"    ? names_of(plan.units)
                       : kind == "group" ? names_of(plan.groups)
                                         : names_of(plan.types);
    const bool is_named = kind == "unit" || kind == "group" || kind == "type";
    const std::size_t place = is_named ? fleet.places_of({name}, known, kind == "unit" ? "member" : kind).front() : 0;
    const KeyForms& forms = keys_of_table(kind);
    std::vector<std::string_view> keys(forms.size());
    std::ranges::transform(forms, keys.begin(), &KeyForm::key);
    Names given;
    std::ranges::transform(typed, std::back_inserter(given), &Settings::value_type::first);

    std::vector<KeyChange> changes;
    std::vector<KeyChange> implied;
    for (std::size_t turn = 0; const std::size_t key : fleet.places_of(given, keys, "key")) {
        const std::string& value = typed[turn++].second;
        changes.push_back({kind, place, std::string{keys[key]}, as_toml(call.fleet, forms[key], value)});
        if (kind == "unit" && keys[key] == "groups") {
            change_groups(implied, top.tables(kind, limit::units)[place], place, typed_list(call.fleet, value));
        } else if (is_named && keys[key] == "name") {
            auto others = known;
            others.erase(others.begin() + static_cast<std::ptrdiff_t>(place));
            require_new_names(fleet, {value}, others);
            if (kind == "group") {
                follow_rename(changes, top, word_list("groups", "scan", "priority_scan", "relay_for", "patches"),
                              std::string{known[place]}, value);
            } else if (kind == "type") {
                follow_rename(changes, top, word_list("type"), std::string{known[place]}, value);
            }
        }
    }
    std::ranges::copy_if(implied, std::back_inserter(changes),
                         [&](const KeyChange& one) { return std::ranges::count(given, one.key) == 0; });
    fleet.text().change(changes);
    fleet.commit();
    call.out << fmt::format("Changed {}\n", counted(typed.size(), "setting"));
    if (std::ranges::count(given, "patches") > 0) {
        call.notes << "Patches do not travel over the air. Run 'talkaround fleet update' on that member's profile.\n";
    }
}

}  // namespace talkaround::app
