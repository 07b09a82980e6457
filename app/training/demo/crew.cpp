#include "app/training/demo/crew.hpp"

#include <cstdint>

#include "app/api/clips.hpp"

namespace talkaround::app {
namespace {

enum Member : std::uint8_t { ada, ben, cy, chief };

Line line(Member member, std::string_view clip) {
    return {member, built_in_clip(clip)};
}

UnitPlan unit(const std::string& name, radio::Position position, std::uint8_t priority = 0) {
    return {.name = name,
            .app_id = "sip:" + name + "@demo",
            .groups = {{.group = 0}, {.group = 1}},
            .rights = {.priority = priority,
                       .may_broadcast = priority > 0,
                       .admin = priority > 0,
                       .may_command = priority > 0},
            .answer = AnswerMode::manual,
            .position = position};
}

}  // namespace

Scenario demo_scenario() {
    return {.name = "Demo",
            .radio = {.fidelity = Fidelity::iq, .bandwidth = radio::Bandwidth::mhz_5},
            .groups = {{.name = "Fireground", .rules = {.time_limit = 30s}},
                       {.name = "Command", .rules = {.time_limit = 30s, .queue = 3}}},
            .units = {unit("Ada", {0, 0}), unit("Ben", {60, 20}), unit("Cy", {-30, 50}), unit("Chief", {40, -80}, 9)},
            .fireground = {.silent_mutes_alarm = false,
                           .record_incident = true,
                           .statuses = {"Primary search", "In rehab"},
                           .texts = {"Water on", "Need another line", "All clear"}}};
}

Crew::Crew(CrewPauses pauses, Random random)
    : pauses_(pauses),
      random_(random),
      script_{line(cy, "search-clear"),    line(ben, "water-on"), line(ada, "radio-check"),
              line(ben, "loud-and-clear"), line(ada, "report"),   line(chief, "evacuate")},
      pause_(pauses.shortest),
      next_turn_(pauses.first) {}

void Crew::keep_quiet(Instant now) {
    next_turn_ = now + pause_;
}

std::optional<Line> Crew::take_turn(Instant now, std::size_t users_radio) {
    if (now < next_turn_) {
        return std::nullopt;
    }
    pause_ = pauses_.shortest + Duration{random_.below((pauses_.longest - pauses_.shortest).count() + 1)};
    keep_quiet(now);
    while (script_[next_line_ % script_.size()].unit == users_radio) {
        ++next_line_;
    }
    return script_[next_line_++ % script_.size()];
}

Line Crew::sample_for(std::size_t unit) {
    while (script_[next_sample_ % script_.size()].unit != unit) {
        ++next_sample_;
    }
    return script_[next_sample_++ % script_.size()];
}

}  // namespace talkaround::app
