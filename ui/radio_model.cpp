#include "ui/radio_model.hpp"

#include <QStringList>
#include <algorithm>

#include "core/basic/overloaded.hpp"

namespace talkaround::ui {
namespace {

int whole_seconds(Duration duration) {
    return static_cast<int>(std::chrono::ceil<std::chrono::seconds>(std::max(duration, Duration::zero())).count());
}

// For the ends of a burst that no earlier event has explained.
std::optional<DenyReason> refusal_for(CeaseReason reason) {
    switch (reason) {
        case CeaseReason::call_ended:
            return DenyReason::call_ended;
        case CeaseReason::preempted:
        case CeaseReason::no_resources:
            return DenyReason::no_resources;
        case CeaseReason::revoked:
        case CeaseReason::zeroised:
            return DenyReason::not_authorised;
        default:
            return std::nullopt;
    }
}

}  // namespace

RadioModel::RadioModel(QString name, QString group, bool outranks, QObject* parent)
    : QObject(parent), name_(std::move(name)), group_(std::move(group)), outranks_(outranks) {}

void RadioModel::show(const Event& event) {
    // The tail of a burst can be cut short after the release, when there is no press left to say so of.
    const auto interrupt = [&](Floor outcome) { press_ = press_ == Floor::Idle ? press_ : outcome; };
    std::visit(Overloaded{
                   [&](const event::Pressed&) { press_ = Floor::Requesting; },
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
                       refusal_ = denied.reason;
                       preempted_ = false;
                   },
                   [&](const event::Queued& queued) {
                       interrupt(Floor::Queued);
                       queue_position_ = queued.position;
                   },
                   [&](const event::Overridden& overridden) {
                       interrupt(Floor::Overridden);
                       overridden_by_ = QString::fromStdString(overridden.by);
                   },
                   [&](const event::TimeWarning&) { time_short_ = true; },
                   [&](const event::TimeLimit&) { interrupt(Floor::OutOfTime); },
                   [&](const event::Ceased& end) { ceased(end.reason); },
                   [&](const event::TalkerStart& start) { talkers_.push_back(start); },
                   [&](const event::TalkerEnd& end) {
                       std::erase_if(talkers_, [&](const auto& start) { return start.talker == end.talker; });
                   },
                   [&](const event::Selected&) { group_ = QString::fromStdString(event.audience.name); },
                   [](const auto&) {},
               },
               event.what);
    Q_EMIT changed();
}

void RadioModel::ceased(CeaseReason reason) {
    on_air_ = false;
    preempted_ = reason == CeaseReason::preempted;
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
        Q_EMIT commanded(command::Press{});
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

QString RadioModel::refusal() const {
    switch (refusal_) {
        case DenyReason::floor_taken:
            return tr("The channel is busy");
        case DenyReason::queue_full:
            return tr("The queue is full");
        case DenyReason::broadcast:
            return tr("A broadcast is on");
        case DenyReason::receive_only:
            return tr("This radio only listens");
        case DenyReason::not_authorised:
            return tr("Not authorised");
        case DenyReason::no_resources:
            return preempted_ ? tr("Cut off by an urgent call") : tr("No room on the air");
        case DenyReason::no_microphone:
            return tr("No working microphone");
        case DenyReason::no_answer:
            return tr("No answer");
        case DenyReason::busy:
            return tr("They are busy");
        case DenyReason::rejected:
            return tr("The call was rejected");
        case DenyReason::call_ended:
            return tr("The call has ended");
        case DenyReason::no_link:
            return tr("This radio cannot transmit");
    }
    return {};
}

}  // namespace talkaround::ui
