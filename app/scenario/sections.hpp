#pragma once

#include <string_view>
#include <vector>

#include "app/input/table.hpp"
#include "app/scenario/fleet_plan.hpp"
#include "app/scenario/reader.hpp"

// The parts of read_scenario(). Each reads its tables from the file's top level, and needs the parts before it.

namespace talkaround::app {

namespace limit {

inline constexpr Duration duration = 36h;  // A recording must fit a WAV file.
inline constexpr std::size_t cells = 100;
inline constexpr double cell_radius = 10e3;  // Metres. Any further, and its timing would no longer pass for GNSS time.
inline constexpr std::size_t structures = 1000;  // Of each kind.
inline constexpr double loss_db = 200;
inline constexpr double clock_ppm = 100;
inline constexpr std::size_t groups = 1000;
inline constexpr std::size_t types = 1000;
inline constexpr std::size_t units = 5000;
static_assert(units <= sync_id_count);
inline constexpr std::size_t iq_units = 100;
inline constexpr std::size_t recorded_units = 500;  // Each is an open file.
inline constexpr double antenna_bytes = 8e9;        // Of all a run's antenna recordings.
inline constexpr std::size_t groups_per_unit = 16;
inline constexpr std::size_t steps = 200'000;
inline constexpr std::size_t expectations = 10'000;
inline constexpr std::size_t name_bytes = 64;
inline constexpr std::size_t title_bytes = 500;
inline constexpr double metres = 1e6;
inline constexpr Duration sound = 20min;
inline constexpr Duration all_sounds = 2h;
inline constexpr std::size_t all_files = 500'000'000;  // Bytes.

}  // namespace limit

enum class FileKind : std::uint8_t { scenario, fleet };

/// The keys of `[radio]` and of `[[unit]]` that a fleet file and a scenario share.
inline constexpr auto crew_radio_keys = word_list("access", "contention", "bandwidth_mhz", "sharing", "presence");
inline constexpr auto crew_unit_keys =
    word_list("name", "groups", "id", "type", "priority", "highest_urgency", "receive_only", "may_broadcast", "admin",
              "scan", "priority_scan", "answer", "relay", "gateway", "relay_for", "path");

/// The keys of `[radio]` and of `[[unit]]` that say nothing of how radios are provisioned.
inline constexpr auto exercise_radio_keys = word_list("fidelity", "loss", "fading");
inline constexpr auto exercise_unit_keys =
    word_list("position", "clock_ppm", "gnss", "record", "record_antenna", "wired", "seat");

/// Refuses a file of a later release.
void check_version(const Table& top);

/// The file's own name if it gives none.
std::string read_title(const Table& top);

/// What scenarios and fleet files have in common: the radio plan, private calls, groups, types and units.
FleetPlan read_crew(const Table& top, FileKind kind, std::optional<radio::Access> access);

/// The crew, from the scenario or from its fleet file, with what only an exercise has.
void read_setting(const Table& top, Scenario& scenario, std::optional<radio::Access> access);
void read_site(const Table& top, Scenario& scenario);
void read_steps(const Table& top, Scenario& scenario, Sounds& sounds);

/// Of the sounds and the files that the steps name, before any is loaded.
void check_totals(std::span<const Table> steps);
void check_all_sounds(const Table& step, Duration so_far);
void read_expectations(const Table& top, Scenario& scenario);

std::optional<radio::Position> read_position(const Table& table, std::string_view key = "position");

/// For people to read: text of a limited length, without control characters.
std::optional<std::string> read_caption(const Table& table, std::string_view key);

/// Valid while `plans` is unchanged.
template <class Plan>
std::vector<std::string_view> names_of(const std::vector<Plan>& plans) {
    std::vector<std::string_view> names;
    names.reserve(plans.size());
    for (const Plan& plan : plans) {
        names.emplace_back(plan.name);
    }
    return names;
}

}  // namespace talkaround::app
