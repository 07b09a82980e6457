#include "ui/alarm_model.hpp"

#include <algorithm>
#include <tuple>

#include "core/basic/overloaded.hpp"
#include "ui/wording.hpp"

namespace talkaround::ui {
namespace {

/// Urgent bursts that are closer than this are one trouble, which takes over the screen once.
constexpr Duration same_trouble = 2min;

const QList<QByteArray> alarm_roles{"word", "grave", "way", "position", "progress", "awaits", "others"};

}  // namespace

AlarmModel::AlarmModel(QObject* parent)
    : QObject(parent), standing_(new RowList(alarm_roles, this)), front_(new RowList(alarm_roles, this)) {}

AlarmModel::Alarm& AlarmModel::alarmOf(const std::string& member) {
    const auto found = std::ranges::find(alarms_, member, &Alarm::member);
    return found != alarms_.end() ? *found : alarms_.emplace_back(Alarm{.member = member});
}

void AlarmModel::show(const Event& event) {
    const auto forget = [&](const std::string& member) {
        std::erase_if(alarms_, [&](const Alarm& alarm) { return alarm.member == member; });
    };
    std::visit(Overloaded{
                   [&](const event::Alert& alert) {
                       if (alert.member != event.unit) {
                           alarmOf(alert.member) = {alert.member, Urgency::emergency, alert.position, true,
                                                    alert.acknowledged ? std::optional{QString{}} : std::nullopt};
                       }
                   },
                   [&](const event::AlertAcknowledged& acknowledged) {
                       if (acknowledged.member != event.unit) {
                           alarmOf(acknowledged.member).acknowledged_by = qstring(acknowledged.by);
                       }
                   },
                   [&](const event::AlertCancelled& cancelled) { forget(cancelled.member); },
                   [&](const event::Revoked& revoked) { forget(revoked.member); },
                   [&](const event::Zeroising&) { alarms_.clear(); },
                   [&](const event::Zeroised&) { alarms_.clear(); },
                   [&](const event::TalkerStart& start) { talked(start, event.at); },
                   [](const auto&) {},
               },
               event.what);
    publish();
}

void AlarmModel::talked(const event::TalkerStart& start, Instant at) {
    if (start.urgency == Urgency::normal) {
        return;
    }
    Alarm& alarm = alarmOf(start.talker);
    if (!alarm.alert) {
        alarm.aside = alarm.aside && start.urgency <= alarm.urgency && at - alarm.talked < same_trouble;
        alarm.urgency = start.urgency;
        alarm.talked = at;
    }
}

void AlarmModel::show(const Overview& overview) {
    overview_ = overview;
    publish();
}

void AlarmModel::acknowledge(const QString& member) {
    Q_EMIT commanded(command::AcknowledgeAlert{member.toStdString()});
    putAside(member, true);
}

void AlarmModel::putAside(const QString& member, bool aside) {
    if (const auto found = std::ranges::find(alarms_, member.toStdString(), &Alarm::member); found != alarms_.end()) {
        found->aside = aside;
        publish();
    }
}

QVariantMap AlarmModel::rowFor(const Alarm& alarm) const {
    std::optional<GeoPosition> position = alarm.position;
    for (const MemberOverview& member : overview_.members) {
        position =
            member.presence.member == alarm.member && member.presence.position ? member.presence.position : position;
    }
    const std::optional<QString>& by = alarm.acknowledged_by;
    return {{"key", qstring(alarm.member)},
            {"word", Wording::of(alarm.urgency)},
            {"grave", alarm.urgency == Urgency::emergency},
            {"way", Wording::way(overview_.position, position)},
            {"position", position ? Wording::of(*position) : tr("Position not known")},
            {"progress", !alarm.alert    ? QString{}
                         : !by           ? tr("Not yet acknowledged")
                         : by->isEmpty() ? tr("Acknowledged")
                                         : tr("Acknowledged by %1").arg(*by)},
            {"awaits", alarm.alert && !by},
            {"others", static_cast<int>(std::ranges::count(alarms_, false, &Alarm::aside)) - 1}};
}

void AlarmModel::publish() {
    QList<QVariantMap> standing;
    QStringList names;
    const Alarm* front = nullptr;
    for (const Alarm& alarm : alarms_) {
        if (alarm.alert) {
            standing.append(rowFor(alarm));
            names.append(qstring(alarm.member));
        }
        if (!alarm.aside &&
            (front == nullptr || std::tie(alarm.urgency, alarm.alert) > std::tie(front->urgency, front->alert))) {
            front = &alarm;
        }
    }
    standing_->assign(standing);
    setProperty("names", names.join(tr(", ")));
    front_->assign(front != nullptr ? QList{rowFor(*front)} : QList<QVariantMap>{});
}

}  // namespace talkaround::ui
