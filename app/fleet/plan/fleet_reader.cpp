#include <fmt/core.h>

#include "app/fleet/plan/crew_keys.hpp"
#include "app/fleet/plan/crew_reader.hpp"
#include "app/fleet/plan/patch_address.hpp"
#include "app/support/register.hpp"
#include "app/support/suggestion.hpp"
#include "core/keys/rotation.hpp"

namespace talkaround::app {
namespace {

Layer2Id read_layer2_id(const Table& table, Register& ids) {
    table.require("layer2_id", "0x3A41C7, or let 'talkaround fleet add' choose the ids");

    const auto id = static_cast<Layer2Id>(*table.integer("layer2_id"));
    ids.add(table, "layer2_id", written(id));
    return id;
}

SyncId read_sync_id(const Table& table, Register& ids) {
    table.require("sync_id", "1207");
    const std::int64_t id = *table.integer("sync_id");
    ids.add(table, "sync_id", std::to_string(id));
    return static_cast<SyncId>(id);
}

radio::SdrSettings read_sdr(const Table& table) {
    using radio::SdrSettings;
    table.allow(crew_keys().sdr);
    const auto name = [&](std::string_view key) {
        constexpr std::size_t longest = 64;
        std::string text = table.text(key).value_or("");
        if (text.size() > longest) {
            table.fail(key, fmt::format("'{}' has {} bytes; expected the driver's name for it, of at most {}", key,
                                        text.size(), longest));
        }
        return text;
    };
    const auto megahertz = table.number("frequency_mhz");
    // A profile keeps no difference between 0 and none.
    const double delay = table.number("transmit_delay_us").value_or(0);
    return {.frequency = megahertz ? std::optional{*megahertz * 1e6} : std::nullopt,
            .receive_gain = table.number("receive_gain_db"),
            .transmit_gain = table.number("transmit_gain_db"),
            .receive_antenna = name("receive_antenna"),
            .transmit_antenna = name("transmit_antenna"),
            .clock_source = name("clock_source"),
            .time_source = name("time_source"),
            .transmit_delay = delay == 0 ? std::nullopt : std::optional{SdrSettings::delay_of(delay)}};
}

void read_unit_patches(const Table& table, UnitPlan& unit, const std::vector<GroupPlan>& groups) {
    const std::vector<std::string> texts = table.texts("patches").value_or(std::vector<std::string>{});
    if (!texts.empty() && unit.may_patch != true) {
        table.fail("patches",
                   "a patch takes speech and positions out of encryption; give this member may_patch = true, after "
                   "which only those who have that key may patch");
    }
    if (texts.size() > most_patches) {
        table.fail("patches", fmt::format("'patches' has {}; expected at most {}", texts.size(), most_patches));
    }
    std::vector<std::string_view> own;
    std::ranges::transform(unit.groups, std::back_inserter(own),
                           [&](const Affiliation& one) -> std::string_view { return groups[one.group].name; });
    std::vector<PatchAddress> earlier;
    for (const std::string& text : texts) {
        PatchPlan patch;
        try {
            patch = read_patch(text);
            require_own_input(patch.address, earlier);
        } catch (const std::runtime_error& error) {
            table.fail("patches", fmt::format("'patches' has \"{}\": {}", text, error.what()));
        }
        const auto place = place_of_name(patch.group, own);
        if (!place) {
            table.fail_unknown("patches", patch.group, own, "group of this unit");
        }
        unit.patches.emplace_back(unit.groups[*place].group, patch.address.text);
        earlier.push_back(patch.address);
    }
}

}  // namespace

FleetPlan read_fleet(const Table& top, std::optional<radio::Access> access) {
    check_version(top);
    if (top.has("duration")) {
        top.fail("duration", "'duration' belongs to a scenario; expected a fleet file");
    }
    top.allow(crew_keys().fleet);
    top.require("version", "1");
    FleetPlan plan = read_crew(top, FileKind::fleet, access);
    plan.name = read_title(top);
    plan.sdr = read_sdr(top.table("sdr"));
    Register layer2_ids;
    Register sync_ids;
    for (const Table& table : top.tables("revoked", Rotation::most_revoked)) {
        table.allow(crew_keys().revoked);
        plan.revoked.push_back({read_layer2_id(table, layer2_ids),
                                table.has("sync_id") ? std::optional{read_sync_id(table, sync_ids)} : std::nullopt});
    }
    auto group = plan.groups.begin();
    for (const Table& table : top.tables("group", limit::groups)) {
        (group++)->layer2_id = read_layer2_id(table, layer2_ids);
    }
    auto unit = plan.units.begin();
    for (const Table& table : top.tables("unit", limit::units)) {
        read_unit_patches(table, *unit, plan.groups);
        unit->layer2_id = read_layer2_id(table, layer2_ids);
        (unit++)->sync_id = read_sync_id(table, sync_ids);
    }
    return plan;
}

std::string written(Layer2Id id) {
    return fmt::format("0x{:06X}", static_cast<std::uint32_t>(id));
}

}  // namespace talkaround::app
