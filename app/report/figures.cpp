#include "app/report/figures.hpp"

#include <algorithm>

#include "core/basic/overloaded.hpp"

namespace talkaround::app {

void Times::add(Duration time) {
    ++tally_[time];
    ++count_;
}

Duration Times::percentile(int percent) const {
    std::int64_t rank = (count_ * percent + 99) / 100;
    return std::ranges::find_if(tally_, [&](const auto& entry) { return (rank -= entry.second) <= 0; })->first;
}

void FigureKeeper::observe(const Event& event) {
    UnitFigures& unit = figures_.units[event.unit];
    Request& request = requests_[event.unit];
    std::visit(Overloaded{
                   [&](const event::Pressed&) {
                       ++unit.presses;
                       request.pressed = event.at;
                       request.waited = false;
                   },
                   [&](const event::Queued&) { request.waited = true; },
                   [&](const event::Ringing& ringing) { request.waited = request.waited || !ringing.incoming; },
                   [&](const event::Granted&) { on_granted(event, request, unit); },
                   [&](const event::Ceased&) { on_ceased(event, request, unit); },
                   [&](const event::Denied& denied) { ++unit.refusals.at(static_cast<std::size_t>(denied.reason)); },
                   [&](const event::Overridden& overridden) {
                       ++unit.overridden;
                       ++figures_.units[overridden.by].overrides;
                   },
                   [&](const event::TimeLimit&) { ++unit.time_outs; },
                   [&](const event::TalkerEnd& end) {
                       unit.frames_heard += end.frames;
                       unit.frames_lost += end.lost;
                   },
                   [](const auto&) {},
               },
               event.what);
}

// A private call's floor is named by its two ends, and a group's by its name alone.
FigureKeeper::FloorUse& FigureKeeper::floor_of(const Event& event) {
    const std::string other = event.audience.kind == Audience::Kind::peer ? event.unit : "";
    return floors_[std::minmax(event.audience.name, other)];
}

void FigureKeeper::on_granted(const Event& event, Request& request, UnitFigures& unit) {
    ++unit.grants;
    request.granted = event.at;
    (request.waited ? unit.waits : unit.access).add(event.at - request.pressed);
    if (!request.waited) {
        figures_.access.add(event.at - request.pressed);
    }
    if (FloorUse& floor = floor_of(event); ++floor.talkers == 2) {
        floor.doubled = event.at;
    }
}

void FigureKeeper::on_ceased(const Event& event, const Request& request, UnitFigures& unit) {
    unit.talk += event.at - request.granted;
    if (FloorUse& floor = floor_of(event); floor.talkers-- == 2) {
        figures_.double_talk += event.at - floor.doubled;
        figures_.longest_double_talk = std::max(figures_.longest_double_talk, event.at - floor.doubled);
    }
}

}  // namespace talkaround::app
