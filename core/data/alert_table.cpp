#include "core/data/alert_table.hpp"

#include <algorithm>
#include <utility>

namespace talkaround {

AlertTable::AlertTable(DataContext& context) : context_(context) {
    const Profile& profile = context.profile;
    for (const auto& [member, group, number, order, acknowledged, position] : profile.held_alerts) {
        if (profile.directory->find_in(group, member) != nullptr && !profile.directory->is_revoked(member) &&
            std::ranges::count(profile.member().groups, group) > 0) {
            alerts_[member].push_back({Address::group(group), number, order, acknowledged, position});
            restored_untold_ = true;
        }
    }
}

// A radio of the first release could not be reminded of an alert that it cancelled while this one was off.
std::vector<HeldAlert> AlertTable::snapshot() const {
    std::vector<HeldAlert> kept;
    for (const auto& [member, held] : alerts_) {
        for (const Held& alert : held) {
            if (!data::is_short(alert.number)) {
                kept.push_back({member, alert.group.id, alert.number, alert.order, alert.acknowledged, alert.position});
            }
        }
    }
    return kept;
}

bool AlertTable::cancels(const data::Announcement& said, SendingOrder order, const Held& alert) {
    // A session never outlasts a restart, so within one only the user can have made the alert go.
    const bool dropped_within_session = order.first == alert.order.first && order > alert.order;
    // The first release names no alert. Its cancellations differ from its presence in not saying whom it hears.
    const bool cancelled_unnamed =
        data::is_short(alert.number) && !said.cancelled && !said.hears && order > alert.order;
    return said.cancelled == alert.number || dropped_within_session || cancelled_unnamed;
}

void AlertTable::receive(Address group, Layer2Id member, const data::Announcement& said, SendingOrder order,
                         Instant now) {
    if (said.alert) {
        return note_raised(group, member, said, order);
    }
    const auto found = alerts_.find(member);
    if (found == alerts_.end()) {
        return;
    }
    std::vector<Held>& held = found->second;
    std::erase_if(held, [&](const Held& alert) { return alert.group == group && cancels(said, order, alert); });
    // Holders wait a random time, and the first to speak saves the others the trouble.
    const Duration longest_wait = presence_interval(context_.profile.directory->members_of(group.id).size()) / 10;
    for (Held& alert : held) {
        if (alert.group == group && order.first != alert.order.first && !data::is_short(alert.number)) {
            alert.lacking_in = order.first;
            alert.reminder_due =
                std::min(alert.reminder_due, now + Duration{context_.random.below(longest_wait.count())});
        }
    }
    if (held.empty()) {
        alerts_.erase(found);
        context_.tell(group, event::AlertCancelled{context_.name_of(member)});
        context_.output.profile_changed = true;
    }
}

void AlertTable::note_raised(Address group, Layer2Id member, const data::Announcement& said, SendingOrder order) {
    std::vector<Held>& held = alerts_[member];
    if (const auto known = std::ranges::find(held, *said.alert, &Held::number); known != held.end()) {
        known->order = std::max(known->order, order);
        known->position = said.position ? said.position : known->position;
        known->reminder_due = never;
        if (known->acknowledged_here && !said.acknowledged) {
            send_acknowledgement(member, *known);
        }
        return;
    }
    // One from another session may be a recording, whatever its date, since a radio's clock can go back. It is shown
    // but replaces nothing, or its own old cancellation would end the real one too. The first release takes no
    // reminders.
    constexpr std::size_t most_held = 4;
    std::erase_if(held, [&](const Held& alert) {
        return alert.order < order && (alert.order.first == order.first || data::is_short(alert.number));
    });
    if (held.size() == most_held) {
        held.pop_back();
    }
    held.push_back({group, *said.alert, order, said.acknowledged, said.position});
    context_.tell(group, event::Alert{context_.name_of(member), said.position, said.acknowledged});
    context_.output.profile_changed = true;
}

void AlertTable::receive(Layer2Id by, const data::Acknowledgement& acknowledgement) {
    const auto found = alerts_.find(acknowledgement.member);
    if (found == alerts_.end()) {
        return;
    }
    Held& shown = found->second.back();
    if (acknowledgement.answers(shown.number) && !std::exchange(shown.acknowledged, true)) {
        context_.tell(shown.group, event::AlertAcknowledged{context_.name_of(found->first), context_.name_of(by)});
        context_.output.profile_changed = true;
    }
}

void AlertTable::overhear(const data::AlertReminder& reminder) {
    if (const auto found = alerts_.find(reminder.member); found != alerts_.end()) {
        for (Held& alert : found->second) {
            if (alert.number == reminder.alert && alert.lacking_in == reminder.session) {
                alert.reminder_due = never;
            }
        }
    }
}

void AlertTable::acknowledge(Layer2Id member) {
    if (const auto found = alerts_.find(member); found != alerts_.end()) {
        for (Held& alert : found->second) {
            alert.acknowledged_here = true;
            send_acknowledgement(member, alert);
        }
        receive(context_.profile.self, {member, found->second.back().number});
    }
}

void AlertTable::send_acknowledgement(Layer2Id member, const Held& alert) {
    context_.send({.destination = alert.group, .priority = PacketPriority::alert, .robust = true},
                  data::Acknowledgement{member, alert.number});
}

void AlertTable::advance(Instant now) {
    const bool tells = std::exchange(restored_untold_, false);
    for (auto& [member, held] : alerts_) {
        if (const Held& shown = held.back(); tells) {
            context_.tell(shown.group, event::Alert{context_.name_of(member), shown.position, shown.acknowledged});
        }
        for (Held& alert : held) {
            if (alert.reminder_due <= now) {
                alert.reminder_due = never;
                context_.send({.destination = alert.group, .priority = PacketPriority::alert, .robust = true},
                              data::AlertReminder{member, alert.number, alert.lacking_in});
            }
        }
    }
}

Instant AlertTable::next_deadline() const {
    Instant next = restored_untold_ ? Instant{} : never;
    for (const auto& [member, held] : alerts_) {
        for (const Held& alert : held) {
            next = std::min(next, alert.reminder_due);
        }
    }
    return next;
}

}  // namespace talkaround
