#include "ui/alarm_model.hpp"

#include <algorithm>
#include <tuple>

#include "ui/wording.hpp"

namespace talkaround::ui {
namespace {

const QList<QByteArray> alarm_roles{"word",  "grave", "way",    "position", "progress", "awaits", "others", "group",
                                    "since", "lost",  "missed", "burst",    "takes",    "closes", "answers"};

}  // namespace

AlarmModel::AlarmModel(QObject* parent)
    : QObject(parent),
      standing_(new RowList(alarm_roles, this)),
      front_(new RowList(alarm_roles, this)),
      order_(new RowList({"evacuates", "by", "since"}, this)) {}

QString AlarmModel::progressOf(const Alarm& alarm, const State& state) {
    if (!alarm.commanded_by.empty()) {
        return alarm.commanded_by == state.crew->name ? tr("You have taken it")
                                                      : tr("Command has it: %1").arg(qstring(alarm.commanded_by));
    }
    if (!alarm.acknowledged_by) {
        return alarm.alert ? tr("Not yet acknowledged") : QString{};
    }
    const QString by = qstring(*alarm.acknowledged_by);
    if (state.crew->has_commander) {
        return by.isEmpty() ? tr("Command has not taken it") : tr("Seen by %1, not by command").arg(by);
    }
    return by.isEmpty() ? tr("Acknowledged") : tr("Acknowledged by %1").arg(by);
}

QVariantMap AlarmModel::rowFor(const Alarm& alarm, const State& state) {
    std::optional<GeoPosition> position = alarm.position;
    std::optional<Instant> located = alarm.located;
    for (const MemberOverview& member : state.crew->members) {
        if (member.presence.member == alarm.member && member.presence.position) {
            position = member.presence.position;
            located = member.located;
        }
    }
    const auto missed = std::ranges::find_if(
        state.sound.bursts, [&](const KeptBurst& burst) { return burst.missed && burst.talker == alarm.member; });
    const QString way = Wording::way(state.crew->position, position);
    const bool commands = state.crew->rights.may_command && alarm.alert;
    return {{"key", qstring(alarm.member)},
            {"word", Wording::of(alarm.urgency)},
            {"grave", alarm.urgency == Urgency::emergency},
            {"group", qstring(alarm.group)},
            {"since", Wording::joined(
                          {qstring(alarm.group), alarm.began ? tr("for %1").arg(Wording::clock(state.at - *alarm.began))
                                                             : tr("start not known")})},
            {"way", position ? Wording::joined({way.isEmpty() ? tr("Position") : way, Wording::ago(located, state.at)})
                             : QString{}},
            {"position", position ? Wording::of(*position) : tr("Position not known")},
            {"progress", progressOf(alarm, state)},
            {"lost", alarm.contact_lost.has_value()},
            {"missed", alarm.missed},
            {"burst", missed != state.sound.bursts.end() ? missed->id : 0},
            {"awaits", alarm.alert && !alarm.acknowledged_by && !commands},
            {"takes", commands && alarm.commanded_by != state.crew->name},
            {"closes", commands && !alarm.commanded_by.empty()},
            {"answers", commands && alarm.commanded_by == state.crew->name && state.answering != alarm.member},
            {"others", static_cast<int>(std::ranges::count(state.alarms, false, &Alarm::aside)) - 1}};
}

void AlarmModel::recall() {
    QStringList members;
    for (int place = 0; place < standing_->count(); ++place) {
        members.append(standing_->keyAt(place));
    }
    for (const QString& member : members) {
        Q_EMIT asideWanted(member, false);
    }
}

void AlarmModel::showOrders(const State& state) {
    QList<QVariantMap> rows;
    QStringList unconfirmed;
    for (const OpenOrder& order : state.orders) {
        if (order.responded) {
            unconfirmed.append(qstring(order.by));
        } else if (rows.isEmpty()) {
            rows.append({{"key", QStringLiteral("%1 %2")
                                     .arg(order.began.time_since_epoch().count())
                                     .arg(static_cast<int>(order.kind))},
                         {"evacuates", order.kind == OrderKind::evacuate},
                         {"by", qstring(order.by)},
                         {"since", Wording::ago(state.at - order.began)}});
        }
    }
    unconfirmed.removeDuplicates();
    const bool is_new = !rows.isEmpty() && order_->placeOf(rows.front()["key"].toString()) < 0;
    order_->assign(rows);
    setProperty("evacuating", !rows.isEmpty() && rows.front()["evacuates"].toBool());
    setProperty("unconfirmed", unconfirmed.join(tr(", ")));
    if (is_new) {
        Q_EMIT raised();
    }
}

void AlarmModel::show(const State& state) {
    QList<QVariantMap> standing;
    QStringList names;
    const Alarm* front = nullptr;
    for (const Alarm& alarm : state.alarms) {
        if (alarm.alert) {
            standing.append(rowFor(alarm, state));
            const QString doubt = alarm.awaits_this_commander ? tr("%1, not taken") : QStringLiteral("%1");
            names.append((alarm.contact_lost ? tr("%1, contact lost") : doubt).arg(qstring(alarm.member)));
        }
        if (!alarm.aside &&
            (front == nullptr || std::tie(alarm.awaits_this_commander, alarm.urgency, alarm.alert) >
                                     std::tie(front->awaits_this_commander, front->urgency, front->alert))) {
            front = &alarm;
        }
    }
    standing_->assign(standing);
    setProperty("names", Wording::joined(names));
    setProperty("sounding", std::ranges::any_of(state.alarms, &Alarm::sounding));
    const auto sounding = std::ranges::count(state.alarms, true, &Alarm::sounding);
    const bool more_sound = std::exchange(sounding_alarms_, sounding) < sounding;
    const bool is_new = more_sound || (front != nullptr && front_->placeOf(qstring(front->member)) < 0);
    front_->assign(front != nullptr ? QList{rowFor(*front, state)} : QList<QVariantMap>{});
    showOrders(state);
    if (is_new) {
        Q_EMIT raised();
    }
}

}  // namespace talkaround::ui
