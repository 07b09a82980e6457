#include "ui/radio_model.hpp"

#include <QStringList>
#include <algorithm>

#include "core/basic/overloaded.hpp"
#include "ui/wording.hpp"

namespace talkaround::ui {
namespace {

QString wording_of(CeaseReason reason) {
    switch (reason) {
        case CeaseReason::call_ended:
            return Wording::of(DenyReason::call_ended);
        case CeaseReason::preempted:
            return RadioModel::tr("Cut off by an urgent call");
        case CeaseReason::revoked:
        case CeaseReason::stunned:
        case CeaseReason::zeroised:
            return Wording::of(DenyReason::not_authorised);
        case CeaseReason::left_group:
            return RadioModel::tr("You are no longer in that group");
        case CeaseReason::stalled:
            return RadioModel::tr("The radio froze. Press again");
        default:
            return Wording::of(DenyReason::no_resources);
    }
}

}  // namespace

void RadioModel::show(const State& state) {
    state_ = state;
    showTime(std::max(now_, state.at));
    Q_EMIT changed();
}

void RadioModel::show(const FloorView& floor) {
    if (std::exchange(state_.floor, floor).state != floor.state) {
        Q_EMIT changed();
    }
}

void RadioModel::showTime(Instant now) {
    now_ = now;
    const Instant end = std::min(state_.floor.time_limit, state_.floor.hot_microphone.value_or(never));
    const Duration left = state_.floor.on_air ? std::max(end - now, Duration{}) : Duration{};
    // The screen's clock is a little behind the radio's.
    const auto seconds = static_cast<int>(std::chrono::ceil<std::chrono::seconds>(left - 100ms).count());
    if (std::exchange(seconds_left_, seconds) != seconds) {
        Q_EMIT changed();
    }
}

void RadioModel::toggleAlert() {
    Q_EMIT commanded(alert() == Alert::Off ? Command{command::RaiseAlert{}} : Command{command::CancelAlert{}});
}

QString RadioModel::refusal() const {
    return std::visit(Overloaded{[](DenyReason reason) { return Wording::of(reason); },
                                 [](CeaseReason reason) { return wording_of(reason); }},
                      state_.floor.refusal);
}

QString RadioModel::alertSince() const {
    return Wording::joined({qstring(state_.alert_group),
                            state_.alert_began ? Wording::clock(state_.at - *state_.alert_began) : QString{}});
}

void RadioModel::hold(const QObject* source, int input, bool emergency) {
    if (emergency) {
        emergency_held_.emplace(source, input);
    } else if (held_.emplace(source, input).second && held_.size() == 1) {
        Q_EMIT commanded(command::Press{.as_button = true});
    }
    Q_EMIT changed();
}

void RadioModel::letGo(const QObject* source, int input) {
    letGoIf([&](const Input& one) { return one == Input{source, input}; });
}

void RadioModel::letGoOf(const QObject* source) {
    letGoIf([&](const Input& one) { return one.first == source; });
}

void RadioModel::letGoOfAll() {
    letGoIf([](const Input&) { return true; });
}

bool RadioModel::heldBy(const QObject* source) const {
    return std::ranges::count(held_, source, &Input::first) +
               std::ranges::count(emergency_held_, source, &Input::first) >
           0;
}

void RadioModel::letGoIf(const std::function<bool(const Input&)>& goes) {
    const bool released = std::erase_if(held_, goes) > 0 && held_.empty();
    if (released) {
        Q_EMIT commanded(command::Release{});
    }
    if (std::erase_if(emergency_held_, goes) > 0 || released) {
        Q_EMIT changed();
    }
}

QString RadioModel::talker() const {
    QStringList names;
    for (const event::TalkerStart& start : state_.floor.talkers) {
        names.append(Wording::talker(start.talker, start.patched.has_value()));
    }
    return names.join(tr(", "));
}

RadioModel::Urgency RadioModel::urgency() const {
    const auto gravest = std::ranges::max_element(state_.floor.talkers, {}, &event::TalkerStart::urgency);
    return gravest == state_.floor.talkers.end() ? Urgency::Normal : static_cast<Urgency>(gravest->urgency);
}

QString RadioModel::elsewhere() const {
    const Audience& audience = state_.floor.audience;
    const bool selected = audience == Audience{Audience::Kind::group, talkGroup().toStdString()};
    return floor() == Floor::Idle || selected ? QString{} : Wording::of(audience);
}

}  // namespace talkaround::ui
