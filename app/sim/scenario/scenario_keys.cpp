#include "app/sim/scenario/scenario_keys.hpp"

#include <limits>

#include <fmt/core.h>

#include "app/api/counters.hpp"
#include "app/fleet/plan/crew_keys.hpp"
#include "app/sim/scenario/sections.hpp"
#include "app/sim/scenario/verbs.hpp"

namespace talkaround::app {
namespace {

void declare_site(ScenarioKeys& keys) {
    using Type = KeyForm::Type;
    keys.network = {{"delay", Type::time, "Of each datagram: 1ms to 500ms; by default 20ms"},
                    number_key("loss", {0, 1}, "The chance that a receiver misses a datagram")};
    keys.cell = {{"position", Type::pair, "Metres east and north"},
                 number_key("radius", {1, limit::cell_radius}, "Of its coverage, in metres", "500"),
                 integer_key("id", {0, 503},
                             "Its physical cell id. With one it sends a signal, which radios search for; without, they "
                             "get exact GNSS time"),
                 {"offset", Type::time, "By which its frames are later than GNSS time, up to 10.24s; needs 'id'"}};
    keys.structure = {{"name", Type::text, "For the site plan"},
                      {"from", Type::pair, "A wall's end, or a building's corner", "[0, 0]"},
                      {"to", Type::pair, "The other end, or the opposite corner", "[30, 20]"},
                      number_key("loss_db", {0, limit::loss_db}, "At each wall that a signal crosses; by default 15")};
    keys.building = keys.structure + KeyForms{number_key("floor_loss_db", {0, limit::loss_db},
                                                         "At each floor that a signal crosses; by default 15")};
    keys.site = {{"image", Type::text, "A PNG or JPEG that the console draws the plan on"},
                 {"position", Type::pair, "The image's middle"},
                 number_key("width", {1, limit::metres}, "The image's, in metres; by default 200")};
}

void declare_script(ScenarioKeys& keys) {
    using Type = KeyForm::Type;
    keys.step = {{"at", Type::time, "When it is played"},
                 {"do", Type::name, "A request, or one of the steps below", R"("talk")", verb_words()},
                 {"held", Type::flag, "It needs no 'at' and waits for a trainer to fire it, so 'run' never plays it"},
                 {"label", Type::text, "What the console, the report and a timeline call it"},
                 {"after", Type::pattern, "In place of 'at': it follows the first event that this picks"},
                 {"delay", Type::time, "How long after that event"},
                 {"from", Type::time, "'after' picks no event before this time"},
                 {"unless", Type::pattern, "It is dropped if this picks an event meanwhile"},
                 {"addressee", Type::text, "Whom it is meant for. If that is a unit, the report times its answer"},
                 {"transcript", Type::text, "What its recording says, for the log"},
                 {"expected", Type::text, "What the trainees should do about it"},
                 {"objective", Type::name, "The objective that it serves"},
                 {"cue", Type::text, "What its unit's trainee is shown when it is due; by default its 'words'"},
                 {"uncued", Type::flag, "Its unit's trainee must think of it unprompted"}};
    keys.objective = {{"name", Type::name, "Short, for steps and expectations to name it by", R"("OBJ-1")"},
                      {"text", Type::text, "In full"}};
    const KeyForms bounds{{"at_least", Type::number, "The least that it may be"},
                          {"at_most", Type::number, "The most that it may be"}};
    keys.expectation = {
        {"label", Type::text, "What the results call it"},
        {"objective", Type::name, "The objective that it measures"},
        {"requirement", Type::name_or_names, "Tags of up to 100 bytes that are carried into every result"},
        number_key("min_share", {0.001, 1}, "With --seeds, the share of runs in which it must hold; by default 1")};
    keys.of_events = KeyForms{{"from", Type::time, "The start of the span; by default that of the run"},
                              {"until", Type::time, "The end of the span; by default that of the run"},
                              integer_key("count", {0, std::numeric_limits<std::int32_t>::max()},
                                          "Exactly this many; by default at least one"),
                              {"after", Type::pattern, "It must hold after each event that this picks"},
                              {"within", Type::time, "How long after that event, at most"},
                              {"not_before", Type::time, "How long after that event, at least"}} +
                     bounds;
    keys.of_figure =
        KeyForms{{"figure", Type::name, "A number of summary.json, such as access_ms.p95", R"("double_talk_ms")"}} +
        bounds;
}

ScenarioKeys declare_scenario() {
    using Type = KeyForm::Type;
    ScenarioKeys keys;
    declare_site(keys);
    declare_script(keys);
    const CrewKeys& crew = crew_keys();
    KeyForms unit = crew.unit + crew.exercise_unit;
    // A member of a fleet file has its groups there.
    std::ranges::find(unit, "groups", &KeyForm::key)->example = {};
    keys.top =
        crew.heading +
        KeyForms{
            {"duration", Type::time, "The run's length", R"("10s")"},
            {"fleet", Type::text, "A fleet file that gives the crew"},
            table_key("radio", "The radio plan and the channel", crew.radio + crew.exercise_radio),
            tables_key("cell", "Cells, which give timing and the network", keys.cell),
            table_key("network", "What joins gateways, wired units and radios in coverage", keys.network),
            table_key("private", "The rules of private calls", crew.private_calls),
            table_key("fireground", "The rules for maydays and command", crew.fireground),
            tables_key("type", "Participant types", crew.type),
            tables_key("group", "Groups", crew.group + crew.exercise_group),
            tables_key("unit", "Radios", std::move(unit)),
            tables_key("step", "What happens, and when", keys.step),
            tables_key("expect", "What must come of it", keys.expectation),
            table_key("site", "What the site plan is drawn on", keys.site),
            tables_key("wall", "Walls", keys.structure),
            tables_key("building", "Buildings", keys.building),
            {"briefing", Type::text, "What every trainee is told beforehand"},
            tables_key("objective", "What the trainees are to show that they can do", keys.objective),
            table_key("requirements", "The wording of requirements, by their tags", {}),
            table_key("sweep", R"(Lists of values. Every combination is played, with "${name}" replaced by its value)",
                      {})};
    return keys;
}

std::vector<std::string> declare_figures(bool of_unit) {
    std::vector<std::string> names =
        of_unit ? std::vector<std::string>{"presses",    "grants",    "talk_ms",      "overrides",
                                           "overridden", "time_outs", "frames_heard", "frames_lost"}
                : std::vector<std::string>{"double_talk_ms", "longest_double_talk_ms"};
    const auto add = [&](std::string_view parent, Words children) {
        for (const std::string_view child : children) {
            names.push_back(fmt::format("{}.{}", parent, child));
        }
    };
    constexpr auto spread = word_list("count", "min", "median", "p95", "max");
    add("access_ms", spread);
    if (of_unit) {
        add("wait_ms", spread);
        add("refusals", words_for<DenyReason>);
        for (const auto& [counter, count] : named({})) {
            add("counters", {&counter, 1});
        }
        add("counters.frames_refused", words_for<Refusal>);
    }
    return names;
}

}  // namespace

const ScenarioKeys& scenario_keys() {
    static const ScenarioKeys keys = declare_scenario();
    return keys;
}

Words figure_names(bool of_unit) {
    static const std::array names{declare_figures(false), declare_figures(true)};
    static const std::array<std::vector<std::string_view>, 2> views{
        {{names[0].begin(), names[0].end()}, {names[1].begin(), names[1].end()}}};
    return views.at(of_unit ? 1 : 0);
}

}  // namespace talkaround::app
