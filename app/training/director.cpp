#include "app/training/director.hpp"

#include <algorithm>

namespace talkaround::app {
namespace {

bool operates(const Step& step) {
    return std::holds_alternative<action::Operate>(step.action);
}

}  // namespace

Director::Director(Exercise& exercise, std::vector<Entry>& entries) : exercise_(exercise), entries_(entries) {}

void Director::plan(std::vector<Inject> injects) {
    handled_.resize(std::max(handled_.size(), injects.size()));
    for (std::size_t place = 0; place < injects.size(); ++place) {
        const Inject& inject = injects[place];
        const Inject* const earlier = place < injects_.size() ? &injects_[place] : nullptr;
        const auto outline = [](const Inject& one) { return std::tie(one.label, one.planned, one.held); };
        if (handled_[place] || (earlier != nullptr && outline(*earlier) == outline(inject))) {
            continue;
        }
        entries_.push_back({exercise_.now(), planned(place, inject)});
        if (earlier != nullptr && earlier->planned) {
            due_.erase({*earlier->planned, place});
        }
        if (!inject.held) {
            due_.emplace(*inject.planned, place);
        }
    }
    injects.resize(handled_.size());
    injects_ = std::move(injects);
}

void Director::fire(std::size_t inject) {
    if (inject < injects_.size()) {
        must_wait(injects_[inject]) ? void(due_.emplace(exercise_.now(), inject)) : begin(inject);
    }
}

void Director::skip(std::size_t inject) {
    if (inject < injects_.size() && !handled_[inject]) {
        settle(inject, InjectOutcome::skipped);
    }
}

void Director::settle(std::size_t place, InjectOutcome outcome) {
    handled_[place] = true;
    entries_.push_back({exercise_.now(), entry::Handled{place, outcome}});
}

void Director::play() {
    const Instant now = exercise_.now();
    while (!under_way_.empty() && under_way_.begin()->first <= now) {
        const Step step = under_way_.extract(under_way_.begin()).mapped();
        perform(step.unit, step.action);
    }
    for (auto next = due_.begin(); next != due_.end() && next->first <= now;) {
        if (!handled_[next->second] && must_wait(injects_[next->second])) {
            ++next;
        } else {
            begin(due_.extract(next++).value().second);
        }
    }
}

// One unit says one thing at a time.
bool Director::must_wait(const Inject& inject) const {
    return inject.parts.size() > 1 && command_in<command::Release>(inject.parts.back().action) != nullptr &&
           pressing_.contains(inject.parts.back().unit);
}

void Director::begin(std::size_t place) {
    if (handled_[place]) {
        return;
    }
    const std::vector<Step>& parts = injects_[place].parts;
    if (!parts.empty() && operates(parts.front()) && seated_.contains(parts.front().unit)) {
        return settle(place, InjectOutcome::left_to_trainee);
    }
    settle(place, InjectOutcome::fired);
    for (const Step& part : parts) {
        part.at == Instant{} ? void(perform(part.unit, part.action))
                             : void(under_way_.emplace(exercise_.now() + part.at.time_since_epoch(), part));
    }
}

bool Director::perform(std::size_t unit, const Action& action) {
    if (command_in<command::Press>(action) != nullptr && (seated_.contains(unit) || !pressing_.insert(unit).second)) {
        return false;
    }
    if (command_in<command::Release>(action) != nullptr) {
        pressing_.erase(unit);
    }
    exercise_.perform(unit, action);
    return true;
}

void Director::set_seated(std::size_t unit, bool seated) {
    if (!seated) {
        seated_.erase(unit);
    } else if (seated_.insert(unit).second) {
        pressing_.erase(unit);
        std::erase_if(under_way_, [&](const auto& one) { return one.second.unit == unit && operates(one.second); });
    }
}

}  // namespace talkaround::app
