#include "ui/radio_model.hpp"

#include <QStringList>
#include <algorithm>

#include "core/basic/overloaded.hpp"
#include "ui/wording.hpp"

namespace talkaround::ui {
namespace {

int whole_seconds(Duration duration) {
    return static_cast<int>(std::chrono::ceil<std::chrono::seconds>(std::max(duration, Duration::zero())).count());
}

// For the ends of a burst that no earlier event has explained.
std::optional<QString> refusal_for(CeaseReason reason) {
    switch (reason) {
        case CeaseReason::call_ended:
            return Wording::of(DenyReason::call_ended);
        case CeaseReason::preempted:
            return RadioModel::tr("Cut off by an urgent call");
        case CeaseReason::no_resources:
            return Wording::of(DenyReason::no_resources);
        case CeaseReason::revoked:
        case CeaseReason::zeroised:
            return Wording::of(DenyReason::not_authorised);
        case CeaseReason::stalled:
            return RadioModel::tr("The radio froze. Press again");
        default:
            return std::nullopt;
    }
}

}  // namespace

RadioModel::RadioModel(const Overview& overview, QObject* parent)
    : QObject(parent),
      name_(qstring(overview.name)),
      group_(qstring(overview.groups.at(overview.selected).name)),
      rights_(overview.rights) {}

void RadioModel::show(const Event& event) {
    // The tail of a burst can be cut short after the release, when there is no press left to say so of.
    const auto interrupt = [&](Floor outcome) { press_ = press_ == Floor::Idle ? press_ : outcome; };
    std::visit(Overloaded{
                   [&](const event::Pressed&) {
                       press_ = Floor::Requesting;
                       pressed_for_ = event.audience;
                   },
                   [&](const event::Released&) { press_ = Floor::Idle; },
                   [&](const event::Granted& granted) {
                       press_ = Floor::Talking;
                       on_air_ = true;
                       limit_ = event.at + granted.time_limit;
                       seconds_left_ = whole_seconds(granted.time_limit);
                       time_short_ = false;
                   },
                   [&](const event::Denied& denied) {
                       interrupt(Floor::Refused);
                       refusal_ = Wording::of(denied.reason);
                   },
                   [&](const event::Queued& queued) {
                       interrupt(Floor::Queued);
                       queue_position_ = queued.position;
                   },
                   [&](const event::Overridden& overridden) {
                       interrupt(Floor::Overridden);
                       overridden_by_ = QString::fromStdString(overridden.by);
                   },
                   [&](const event::Unheard&) { unheard_ = on_air_; },
                   [&](const event::Heard&) { unheard_ = false; },
                   [&](const event::TimeWarning&) { time_short_ = true; },
                   [&](const event::TimeLimit&) { interrupt(Floor::OutOfTime); },
                   [&](const event::Ceased& end) { ceased(end.reason); },
                   [&](const event::TalkerStart& start) {
                       talkers_.push_back(start);
                       heard_on_ = event.audience;
                   },
                   [&](const event::TalkerEnd& end) {
                       std::erase_if(talkers_, [&](const auto& start) { return start.talker == end.talker; });
                   },
                   [&](const event::Selected&) { group_ = QString::fromStdString(event.audience.name); },
                   [](const auto&) {},
               },
               event.what);
    showCall(event);
    showAlert(event);
    Q_EMIT changed();
}

void RadioModel::showCall(const Event& event) {
    // A third member who calls is turned away, and that ends nothing here.
    if (event.as<event::CallEnded>() != nullptr && qstring(event.audience.name) == peer_) {
        call_ = Call::None;
    } else if (const auto* ringing = event.as<event::Ringing>();
               ringing != nullptr || event.as<event::CallConnected>() != nullptr) {
        call_ = ringing == nullptr ? Call::Connected : ringing->incoming ? Call::Incoming : Call::Outgoing;
        peer_ = qstring(event.audience.name);
    }
}

void RadioModel::showAlert(const Event& event) {
    const auto* raised = event.as<event::Alert>();
    const auto* acknowledged = event.as<event::AlertAcknowledged>();
    const auto* cancelled = event.as<event::AlertCancelled>();
    if (raised != nullptr && raised->member == event.unit) {
        alert_ = raised->acknowledged ? Alert::Acknowledged : Alert::Sent;
        acknowledged_by_.clear();
        peril_ = false;
    } else if (acknowledged != nullptr && acknowledged->member == event.unit) {
        alert_ = Alert::Acknowledged;
        acknowledged_by_ = qstring(acknowledged->by);
    } else if ((cancelled != nullptr && cancelled->member == event.unit) || event.as<event::Zeroising>() != nullptr ||
               event.as<event::Zeroised>() != nullptr) {
        alert_ = Alert::Off;
    }
}

void RadioModel::showRights(const Rights& rights) {
    if (std::exchange(rights_, rights).highest_urgency != rights.highest_urgency) {
        Q_EMIT changed();
    }
}

void RadioModel::toggleAlert() {
    Q_EMIT commanded(alert_ == Alert::Off ? Command{command::RaiseAlert{}} : Command{command::CancelAlert{}});
}

// One who may not make emergency calls can still raise an alert, and must not then be refused the floor.
command::Press RadioModel::nextPress() const {
    using enum talkaround::Urgency;
    command::Press press{.urgency = std::min(alert_ != Alert::Off ? emergency
                                             : peril_             ? imminent_peril
                                                                  : normal,
                                             rights_.highest_urgency)};
    if (talksToPeer()) {
        press.audience = {Audience::Kind::peer, peer_.toStdString()};
    }
    return press;
}

void RadioModel::ceased(CeaseReason reason) {
    on_air_ = false;
    unheard_ = false;
    if (const auto refusal = refusal_for(reason); refusal && press_ == Floor::Talking) {
        press_ = Floor::Refused;
        refusal_ = *refusal;
    } else if (reason == CeaseReason::power_off || press_ == Floor::Talking) {
        press_ = Floor::Idle;
    }
}

void RadioModel::showTime(Instant now) {
    if (const int left = whole_seconds(limit_ - now); on_air_ && left < seconds_left_) {
        seconds_left_ = left;
        Q_EMIT changed();
    }
}

void RadioModel::hold(const QObject* source, int input) {
    if (held_.emplace(source, input).second && held_.size() == 1) {
        Q_EMIT commanded(nextPress());
        Q_EMIT changed();
    }
}

void RadioModel::letGo(const QObject* source, int input) {
    announceRelease(held_.erase({source, input}));
}

void RadioModel::letGoOf(const QObject* source) {
    announceRelease(std::erase_if(held_, [&](const Input& input) { return input.first == source; }));
}

void RadioModel::letGoOfAll() {
    announceRelease(std::exchange(held_, {}).size());
}

bool RadioModel::heldBy(const QObject* source) const {
    return std::ranges::count(held_, source, &Input::first) > 0;
}

void RadioModel::announceRelease(std::size_t inputs_removed) {
    if (inputs_removed > 0 && held_.empty()) {
        Q_EMIT commanded(command::Release{});
        Q_EMIT changed();
    }
}

RadioModel::Floor RadioModel::floor() const {
    if (press_ != Floor::Idle) {
        return press_;
    }
    if (on_air_) {
        return Floor::Talking;
    }
    return talkers_.empty() ? Floor::Idle : Floor::Receiving;
}

QString RadioModel::talker() const {
    QStringList names;
    for (const event::TalkerStart& start : talkers_) {
        names.append(QString::fromStdString(start.talker));
    }
    return names.join(tr(", "));
}

RadioModel::Urgency RadioModel::urgency() const {
    const auto gravest = std::ranges::max_element(talkers_, {}, &event::TalkerStart::urgency);
    if (gravest == talkers_.end() || gravest->urgency == talkaround::Urgency::normal) {
        return Urgency::Normal;
    }
    return gravest->urgency == talkaround::Urgency::emergency ? Urgency::Emergency : Urgency::ImminentPeril;
}

QString RadioModel::elsewhere() const {
    const Audience& audience = floor() == Floor::Receiving ? heard_on_ : pressed_for_;
    const bool selected = audience == Audience{Audience::Kind::group, group_.toStdString()};
    return floor() == Floor::Idle || selected ? QString{} : Wording::of(audience);
}

}  // namespace talkaround::ui
