#include "ui/command_model.hpp"

#include <algorithm>

#include "ui/wording.hpp"

namespace talkaround::ui {
namespace {

const Alarm* alert_of(const MemberOverview& member, const State& state) {
    const auto found = std::ranges::find(state.alarms, member.presence.member, &Alarm::member);
    return found != state.alarms.end() && found->alert ? &*found : nullptr;
}

// The loss of a mayday's caller is known sooner than presence would tell it. Without presence, nobody else's is known.
bool is_out_of_reach(const MemberOverview& member, const State& state) {
    const Alarm* alert = alert_of(member, state);
    return alert != nullptr ? alert->contact_lost.has_value()
                            : state.crew->presence && (!member.presence.in_reach || member.one_way);
}

}  // namespace

CommandModel::CommandModel(QObject* parent)
    : QObject(parent),
      orders_(new RowList({"kind", "title", "tally", "missing", "complete"}, this)),
      members_(new RowList(
          {"name", "heading", "emergency", "answer", "away", "status", "heard", "battery", "batteryLow"}, this)) {}

QVariantMap CommandModel::rowFor(const MemberOverview& member, const State& state) {
    const event::Presence& presence = member.presence;
    const auto has = [&](Answer answer) { return std::ranges::count(member.answers, answer) > 0; };
    const char* answer = has(Answer::given) ? "given" : "";
    QString heard = member.heard ? tr("Heard %1").arg(Wording::ago(state.at - presence.heard)) : tr("Not heard yet");
    if (member.one_way) {
        heard = tr("Cannot hear you");
    }
    return {{"key", "member " + qstring(presence.member)},
            {"name", qstring(presence.member)},
            {"heading", false},
            {"emergency", alert_of(member, state) != nullptr},
            {"answer", has(Answer::awaited) ? "awaited" : answer},
            {"away", is_out_of_reach(member, state)},
            {"status", Wording::statusOf(presence)},
            {"heard", heard},
            {"battery", presence.battery.value_or(-1)},
            {"batteryLow", presence.battery.value_or(100) <= Battery::low}};
}

QList<QVariantMap> CommandModel::memberRows(const State& state) {
    const Overview& crew = *state.crew;
    // The first section is for emergencies. A member of several groups is listed under the first.
    std::vector<QList<QVariantMap>> sections(1 + crew.groups.size());
    for (const MemberOverview& member : crew.members) {
        if (!member.groups.empty()) {
            sections[alert_of(member, state) != nullptr ? 0 : 1 + member.groups.front()].append(rowFor(member, state));
        }
    }
    QList<QVariantMap> rows;
    for (std::size_t place = 0; place < sections.size(); ++place) {
        QList<QVariantMap>& members = sections[place];
        if (members.isEmpty()) {
            continue;
        }
        std::ranges::sort(members, {}, [](const QVariantMap& row) { return row["name"].toString().toCaseFolded(); });
        QVariantMap heading = members.front();
        heading.insert({{"key", QStringLiteral("section %1").arg(place)},
                        {"heading", true},
                        {"name", place == 0 ? tr("Emergency") : qstring(crew.groups[place - 1].name)}});
        rows.append(heading);
        rows.append(members);
    }
    return rows;
}

QVariantMap CommandModel::rowFor(OrderKind kind, const State& state) {
    constexpr qsizetype most_named = 6;
    const auto place = static_cast<std::size_t>(kind);
    int answered = 0;
    QStringList silent;
    QStringList away;
    for (const MemberOverview& member : state.crew->members) {
        if (member.answers.at(place) == Answer::given) {
            ++answered;
        } else if (member.answers.at(place) == Answer::awaited) {
            (is_out_of_reach(member, state) ? away : silent).append(qstring(member.presence.member));
        }
    }
    const auto listed = [](const QString& line, const QStringList& names) {
        return names.isEmpty()
                   ? QString{}
                   : line.arg(names.size() <= most_named ? names.join(tr(", ")) : QLocale().toString(names.size()));
    };
    return {{"key", static_cast<int>(kind)},
            {"kind", static_cast<int>(kind)},
            {"title", Wording::joined({Wording::of(kind), Wording::clock(state.at - *state.command.orders.at(place))})},
            {"tally", tr("%L1 of %L2 have answered").arg(answered).arg(answered + silent.size() + away.size())},
            {"missing", Wording::joined({listed(tr("No answer: %1"), silent), listed(tr("Out of reach: %1"), away)})},
            {"complete", silent.isEmpty() && away.isEmpty()}};
}

void CommandModel::show(const State& state) {
    const CommandView& command = state.command;
    commands_ = state.crew->rights.may_command;
    may_broadcast_ = state.crew->rights.may_broadcast;
    if (commands_) {
        clock_ = command.incident_began ? Wording::clock(state.at - *command.incident_began) : QString{};
        next_roll_call_ =
            command.next_roll_call != never ? Wording::clock(command.next_roll_call - state.at) : QString{};
        roll_call_due_ = command.roll_call_due;
        QList<QVariantMap> orders;
        for (const OrderKind kind : order_kinds) {
            if (command.orders.at(static_cast<std::size_t>(kind))) {
                orders.append(rowFor(kind, state));
            }
        }
        orders_->assign(orders);
        members_->assign(memberRows(state));
    }
    Q_EMIT changed();
}

}  // namespace talkaround::ui
