#include "ui/crew_model.hpp"

#include <algorithm>
#include <cmath>

#include "ui/wording.hpp"

namespace talkaround::ui {
namespace {

QString reach_of(const GroupOverview& group, bool known) {
    if (!known) {
        return CrewModel::tr("Reach not known");
    }
    return group.listeners == 0 ? CrewModel::tr("Nobody in reach") : CrewModel::tr("%L1 in reach").arg(group.listeners);
}

QString contact_with(const MemberOverview& member, bool announces, Instant now) {
    const event::Presence& presence = member.presence;
    if (QString why = Wording::outOfService(member.standing, member.revoked, member.obeyed); !why.isEmpty()) {
        return why;
    }
    if (!member.heard) {
        return CrewModel::tr("Not heard yet");
    }
    if (!presence.in_reach || !announces) {
        return CrewModel::tr("Last heard %1").arg(Wording::ago(now - presence.heard));
    }
    if (member.one_way) {
        return CrewModel::tr("Cannot hear you");
    }
    return presence.relays > 0 ? CrewModel::tr("In reach, relayed") : CrewModel::tr("In reach");
}

// From 1, where speech only just gets through, to 4. None without a figure.
int bars_for(const event::Presence& presence) {
    if (!presence.in_reach || !presence.signal) {
        return 0;
    }
    return std::clamp(1 + static_cast<int>(std::floor(presence.signal->value / 6)), 1, 4);
}

QVariantMap row_for(const MemberOverview& member, const Overview& all, Instant now) {
    const event::Presence& presence = member.presence;
    const QString contact = contact_with(member, all.presence, now);
    const QString status = Wording::statusOf(presence);
    const QString age = presence.position ? Wording::ago(now - member.located) : QString{};
    const QString way =
        all.position ? Wording::joined({Wording::way(all.position, presence.position), age}) : QString{};
    return {
        {"key", qstring(presence.member)},
        {"summary",
         (Wording::joined({qstring(member.foreign_fleet.value_or("")), contact, status}) + '\n' + way).trimmed()},
        {"contact", contact},
        {"present", presence.in_reach && all.presence && !member.revoked && member.standing == Standing::active},
        {"troubled", member.one_way || presence.status == WorkStatus::need_assistance},
        {"revoked", member.revoked},
        {"stunned", member.standing == Standing::stunned},
        {"wiped", member.standing == Standing::wiped},
        {"foreign", member.foreign_fleet.has_value()},
        {"fleet", qstring(member.foreign_fleet.value_or(""))},
        {"bars", bars_for(presence)},
        {"strength",
         presence.signal ? CrewModel::tr("%L1 dB over the noise").arg(std::lround(presence.signal->value)) : QString{}},
        {"status", status},
        {"way", way},
        {"position", presence.position ? Wording::joined({Wording::of(*presence.position), age}) : QString{}},
        {"battery", presence.battery ? CrewModel::tr("%L1%").arg(*presence.battery) : QString{}}};
}

}  // namespace

CrewModel::CrewModel(QObject* parent)
    : QObject(parent),
      groups_(new RowList({"selected", "scan", "reach", "keyState"}, this)),
      members_(new RowList({"summary", "present", "troubled", "bars"}, this)) {}

void CrewModel::placePins(const State& state) {
    const Overview& crew = *state.crew;
    const auto label = [&](const QString& name, std::optional<Instant> located) {
        return Wording::joined({name, Wording::ago(located, state.at)});
    };
    pins_.clear();
    unplaced_ = 0;
    if (crew.position) {
        pins_.push_back({Pin::Kind::own, label(tr("You"), crew.located), *crew.position});
    }
    for (const MemberOverview& member : crew.members) {
        Pin pin{member.presence.in_reach ? Pin::Kind::present : Pin::Kind::away};
        std::optional<GeoPosition> position = member.presence.position;
        std::optional<Instant> located = member.located;
        if (const auto alarm = std::ranges::find(state.alarms, member.presence.member, &Alarm::member);
            alarm != state.alarms.end() && alarm->alert) {
            pin.kind = Pin::Kind::emergency;
            if (!position) {
                position = alarm->position;
                located = alarm->located;
            }
        }
        if (position && !member.revoked) {
            pins_.push_back({pin.kind, label(qstring(member.presence.member), located), *position});
        } else if (!member.groups.empty()) {
            ++unplaced_;
        }
    }
    for (const MapMarker& marker : state.markers) {
        if (marker.position) {
            pins_.push_back({marker.emergency ? Pin::Kind::emergency : Pin::Kind::other_system,
                             label(tr("%1 (TAK)").arg(qstring(marker.name)), marker.located), *marker.position, false});
        }
    }
    std::ranges::stable_sort(pins_, std::greater{}, &Pin::kind);
}

void CrewModel::show(const State& state) {
    const Overview& overview = *state.crew;
    const Instant now = state.at;
    placePins(state);
    known_groups_ = overview.groups;
    // The one that the button is for.
    const auto answered = std::ranges::find(overview.groups, state.answering_group, &GroupOverview::name);
    const GroupOverview& selected = state.answering.empty() || answered == overview.groups.end()
                                        ? overview.groups.at(overview.selected)
                                        : *answered;
    QList<QVariantMap> rows;
    for (const GroupOverview& group : overview.groups) {
        rows.append(
            {{"key", qstring(group.name)},
             {"selected", &group == &selected},
             {"scan", static_cast<int>(group.scan)},
             {"reach", Wording::joined(
                           {reach_of(group, overview.presence),
                            group.lapses ? tr("lapses in %1").arg(Wording::clock(*group.lapses - now)) : QString{}})},
             {"keyState",
              (group.key_awaited ? tr("Waiting for key version %L1") : tr("Key version %L1")).arg(group.epoch)}});
    }
    groups_->assign(rows);

    // Not by reach, which would move a row as it is being tapped.
    std::vector<MemberOverview> members = overview.members;
    std::ranges::sort(members, [](const MemberOverview& one, const MemberOverview& other) {
        return one.in_selected_group != other.in_selected_group
                   ? one.in_selected_group
                   : qstring(one.presence.member).compare(qstring(other.presence.member), Qt::CaseInsensitive) < 0;
    });
    rows.clear();
    for (const MemberOverview& member : members) {
        rows.append(row_for(member, overview, now));
    }
    members_->assign(rows);

    reach_ = reach_of(selected, overview.presence);
    alone_ = overview.presence && selected.listeners == 0;
    admin_ = overview.rights.admin;
    Q_EMIT changed();
}

void CrewModel::stepScan(const QString& group) {
    const auto found = std::ranges::find(known_groups_, group.toStdString(), &GroupOverview::name);
    if (found != known_groups_.end()) {
        found->scan = found->scan == Scan::off ? Scan::on : found->scan == Scan::on ? Scan::priority : Scan::off;
        Q_EMIT commanded(command::SetScan{found->name, found->scan});
    }
}

}  // namespace talkaround::ui
