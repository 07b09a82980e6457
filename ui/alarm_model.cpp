#include "ui/alarm_model.hpp"

#include <algorithm>
#include <tuple>

#include "ui/wording.hpp"

namespace talkaround::ui {
namespace {

const QList<QByteArray> alarm_roles{"word", "grave", "way", "position", "progress", "awaits", "others"};

}  // namespace

AlarmModel::AlarmModel(QObject* parent)
    : QObject(parent), standing_(new RowList(alarm_roles, this)), front_(new RowList(alarm_roles, this)) {}

QVariantMap AlarmModel::rowFor(const Alarm& alarm, const State& state) {
    std::optional<GeoPosition> position = alarm.position;
    for (const MemberOverview& member : state.crew->members) {
        if (member.presence.member == alarm.member && member.presence.position) {
            position = member.presence.position;
        }
    }
    const std::optional<std::string>& by = alarm.acknowledged_by;
    return {{"key", qstring(alarm.member)},
            {"word", Wording::of(alarm.urgency)},
            {"grave", alarm.urgency == Urgency::emergency},
            {"way", Wording::way(state.crew->position, position)},
            {"position", position ? Wording::of(*position) : tr("Position not known")},
            {"progress", !alarm.alert  ? QString{}
                         : !by         ? tr("Not yet acknowledged")
                         : by->empty() ? tr("Acknowledged")
                                       : tr("Acknowledged by %1").arg(qstring(*by))},
            {"awaits", alarm.alert && !by},
            {"others", static_cast<int>(std::ranges::count(state.alarms, false, &Alarm::aside)) - 1}};
}

void AlarmModel::show(const State& state) {
    QList<QVariantMap> standing;
    QStringList names;
    const Alarm* front = nullptr;
    for (const Alarm& alarm : state.alarms) {
        if (alarm.alert) {
            standing.append(rowFor(alarm, state));
            names.append(qstring(alarm.member));
        }
        if (!alarm.aside &&
            (front == nullptr || std::tie(alarm.urgency, alarm.alert) > std::tie(front->urgency, front->alert))) {
            front = &alarm;
        }
    }
    standing_->assign(standing);
    setProperty("names", names.join(tr(", ")));
    setProperty("sounding", std::ranges::any_of(state.alarms, &Alarm::sounding));
    front_->assign(front != nullptr ? QList{rowFor(*front, state)} : QList<QVariantMap>{});
}

}  // namespace talkaround::ui
