#include "app/training/demo/demo.hpp"

#include <algorithm>

#include "core/basic/overloaded.hpp"

namespace talkaround::app {
namespace {

constexpr Duration time_to_react = 3s;

}  // namespace

Demo::Demo(std::uint64_t seed, SoundPath& sound, CrewPauses pauses)
    : field_(scenario_, seed, sound), crew_(pauses, Random(seed).fork("crew")) {}

void Demo::handle(const DemoRequest& request) {
    std::visit(Overloaded{[&](const request::To& to) { field_[to.unit].handle(to.request); },
                          [&](request::TakeRadio take) { take_radio(take.unit); },
                          [&](request::SaySample) { say(crew_.sample_for(users_radio())); }},
               request);
}

void Demo::take_radio(std::size_t unit) {
    if (unit < field_.size() && unit != users_radio()) {
        field_[users_radio()].handle(command::Release{});
        field_[unit].handle(command::Release{});
        field_.pick_up(unit);
        crew_.keep_quiet(now());
    }
}

void Demo::say(const Line& line) {
    field_[line.unit].handle(request::Say{.sound = line.sound, .yields = true});
}

std::vector<Demo::News> Demo::tick() {
    direct_crew();
    field_.tick();
    std::vector<News> news;
    for (std::size_t unit = 0; unit < field_.size(); ++unit) {
        HandsetOutput output = field_[unit].take_output();
        for (const Event& event : output.events) {
            react(unit, event);
        }
        if (!output.events.empty() || !output.statuses.empty() || output.state) {
            news.push_back({unit, std::move(output)});
        }
    }
    return news;
}

// A replay does not keep the crew quiet, so that the user finds out that live speech interrupts it.
void Demo::direct_crew() {
    for (; !reactions_.empty() && reactions_.front().at <= now(); reactions_.pop_front()) {
        if (const Reaction& reaction = reactions_.front(); reaction.unit != users_radio()) {
            field_[reaction.unit].handle(reaction.command);
        }
    }
    for (std::size_t unit = 0; unit < field_.size(); ++unit) {
        if (unit != users_radio() && !field_[unit].idle()) {
            return crew_.keep_quiet(now());
        }
    }
    if (const auto line = crew_.take_turn(now(), users_radio())) {
        say(*line);
    }
}

void Demo::react(std::size_t unit, const Event& event) {
    const auto* alert = event.as<event::Alert>();
    const auto* ringing = event.as<event::Ringing>();
    const bool in_command = scenario_.units[unit].rights.admin || scenario_.units[users_radio()].rights.admin;
    if (event.as<event::Pressed>() != nullptr) {
        crew_.keep_quiet(now());
    } else if (alert != nullptr && alert->member != event.unit && in_command) {
        reactions_.push_back({now() + time_to_react, unit, command::AcknowledgeAlert{alert->member}});
    } else if (event.as<event::Order>() != nullptr) {
        reactions_.push_back({now() + time_to_react, unit, command::Respond{}});
    } else if (ringing != nullptr && ringing->incoming) {
        reactions_.push_back({now() + time_to_react, unit, command::Answer{}});
    }
}

std::vector<State> Demo::states() {
    std::vector<State> all;
    all.reserve(field_.size());
    for (std::size_t unit = 0; unit < field_.size(); ++unit) {
        all.push_back(field_[unit].state());
    }
    return all;
}

}  // namespace talkaround::app
