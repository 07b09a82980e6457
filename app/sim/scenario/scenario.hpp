#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "app/api/event_fields.hpp"
#include "app/api/request.hpp"
#include "app/fleet/plan/crew_plan.hpp"

// An exercise as a file describes it, checked. Units and groups are referred to by their place in the lists.

namespace talkaround::app {

/// What joins gateways, wired units and radios in coverage.
struct NetworkPlan {
    Duration delay = 20ms;
    double loss = 0;
};

struct CellPlan {
    radio::Position position;
    double radius = 0;  ///< Metres.
};

/// A wall, or a building with opposite corners there and four such walls.
struct Structure {
    std::string name;
    radio::Wall wall;
    bool building = false;
};

/// What the site plan is drawn on.
struct Backdrop {
    std::filesystem::path image;  ///< Empty for a grid.
    radio::Position centre;
    double width = 200;  ///< Metres.
};

namespace action {

/// The unit's user does something.
struct Operate {
    Request request;
    bool live = false;  ///< The caller feeds the terminal's microphone. With no sound at all, the codec is skipped.
};

struct Power {
    bool on = true;
};

struct Move {
    radio::Position to;
    Duration takes{};
};

struct Block {
    std::size_t other = 0;
    bool blocked = true;
};

struct Gnss {
    bool has_fix = true;
};

struct Network {
    bool reachable = true;
};

struct Fade {
    std::size_t other = 0;  ///< The unit itself for all its links.
    Db loss;
};

// These two concern no unit.

struct Jam {
    std::optional<radio::Position> position;  ///< None stops every jammer.
    std::optional<Dbm> power;                 ///< None stops the one that is there.
};

struct Coverage {
    bool up = true;
};

}  // namespace action

using Action = std::variant<action::Operate, action::Power, action::Move, action::Block, action::Gnss, action::Network,
                            action::Fade, action::Jam, action::Coverage>;

/// Null unless the action is that command of a unit's user. A press may have a sound.
template <class Kind>
const Kind* command_in(const Action& action) {
    const auto* operate = std::get_if<action::Operate>(&action);
    if constexpr (std::is_same_v<Kind, command::Press>) {
        return operate != nullptr ? held_press_in(operate->request) : nullptr;
    } else {
        return operate != nullptr ? command_in<Kind>(operate->request) : nullptr;
    }
}

struct Step {
    Instant at;
    std::size_t unit = 0;
    Action action;
};

/// One `[[step]]` of the file, whole.
struct Inject {
    std::string label;
    std::optional<Instant> planned;
    bool held = false;        ///< It waits for the trainer.
    bool note = false;        ///< It does nothing but put its label on the timeline.
    std::vector<Step> parts;  ///< In order of time, which counts from when it is fired.
};

struct Expectation {
    int line = 0;
    std::optional<std::string> unit;  ///< Any unit if none.
    std::string_view event;           ///< One of event_names().
    Instant from;
    Instant until;  ///< Included, as `from` is.
    std::vector<EventField> fields;
    std::optional<std::int64_t> count;  ///< At least one if none.
    std::string label;                  ///< For the report; may be empty.
};

struct Scenario {
    std::filesystem::path file;
    std::string name;
    Duration duration{};
    RadioPlan radio;
    std::vector<CellPlan> cells;
    PrivateCallRules private_calls;
    std::vector<GroupPlan> groups;
    std::vector<UnitPlan> units;
    std::vector<Step> steps;  ///< The parts of the injects that are not held, in order of time.
    std::vector<Expectation> expectations;
    NetworkPlan network;
    std::vector<Inject> injects;  ///< In the order of the file.
    std::vector<Structure> structures;
    Backdrop backdrop;
    FiregroundRules fireground;
};

}  // namespace talkaround::app
