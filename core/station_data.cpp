#include <algorithm>

#include "core/fleet/radio_name.hpp"
#include "core/station.hpp"

namespace talkaround {

void Station::on(const command::Send& send, Instant now) {
    const Audience audience = send.audience.value_or(open_[selected_]->audience());
    const Channel* channel = channel_for(audience);
    if (channel == nullptr || !channel->has_key() || !in_service() || profile_.member().rights.receive_only) {
        output_.events.push_back(
            {now, profile_.member().name, audience, event::SendRefused{SendRefusal::not_authorised}});
    } else {
        data_.send(channel->address(), send.content, now);
    }
}

void Station::on(const command::CancelSend& cancel, Instant now) {
    data_.cancel(cancel.message, now);
}

// Whatever its rights: anybody can be in danger.
void Station::on(const command::RaiseAlert& /*raise*/, Instant now) {
    if (in_service()) {
        data_.presence_sender().raise_alert(open_[open_[selected_]->has_key() ? selected_ : 0]->address().id, now);
    } else {
        open_[selected_]->tell(event::SendRefused{SendRefusal::not_authorised}, now, output_);
    }
}

void Station::on(const command::CancelAlert& /*cancel*/, Instant now) {
    if (in_service()) {
        data_.presence_sender().cancel_alert(now);
    } else {
        open_[selected_]->tell(event::SendRefused{SendRefusal::not_authorised}, now, output_);
    }
}

void Station::on(const command::AcknowledgeAlert& acknowledge, Instant now) {
    if (const Member* member = profile_.directory->find(acknowledge.member); member != nullptr && in_service()) {
        data_.alert_table().acknowledge(member->id, now);
    }
}

void Station::on(const command::Locate& locate, Instant now) {
    // As a position source may give at its start. An alert that has outlasted a restart would send it.
    if (locate.age < PresenceSender::longest_shift) {
        data_.presence_sender().locate(locate.position, locate.tracked, now - locate.age);
    }
}

void Station::on(command::SetBattery battery, Instant /*now*/) {
    data_.presence_sender().set_battery(battery.percent);
}

bool Station::may_command(Instant now) {
    const bool may = in_service() && profile_.member().rights.may_command;
    if (!may) {
        tell(event::OrderRefused{OrderRefusal::not_authorised}, now);
    }
    return may;
}

void Station::on(const command::CloseAlert& close, Instant now) {
    const Member* member = profile_.directory->find(close.member);
    if (member != nullptr && member->is_foreign() && profile_.is_guest_in(member->groups.front()) &&
        profile_.membership_of(member->groups.front()) != nullptr) {
        tell(event::OrderRefused{OrderRefusal::not_authorised}, now);
    } else if (may_command(now) && (member == nullptr || !data_.alert_table().close(member->id, now))) {
        tell(event::OrderRefused{OrderRefusal::no_such_alert}, now);
    }
}

void Station::on(const command::GiveOrder& order, Instant now) {
    std::vector<Layer2Id> groups;
    for (const Membership& membership : profile_.memberships) {
        if (membership.group.name == order.group.value_or(membership.group.name) &&
            !profile_.is_guest_in(membership.group.id)) {
            groups.push_back(membership.group.id);
        }
    }
    if (groups.empty()) {
        tell(event::OrderRefused{OrderRefusal::not_authorised}, now);
    } else if (may_command(now)) {
        data_.order_sender().give(order.kind, groups, now);
    }
}

void Station::on(command::EndOrder end, Instant now) {
    if (may_command(now) && !data_.order_sender().end(end.kind, now)) {
        tell(event::OrderRefused{OrderRefusal::no_open_order}, now);
    }
}

void Station::on(command::Respond respond, Instant now) {
    if (!in_service() || !data_.order_table().respond(respond.kind, now)) {
        tell(event::OrderRefused{OrderRefusal::no_open_order}, now);
    }
}

void Station::confirm_stored(int number, Instant now) {
    data_.inbox().confirm_stored(number, now);
    settle(now);
}

std::optional<Refusal> Station::accept_data(Channel& channel, const IncomingFrame& frame, const Member& sender,
                                            Instant now) {
    const auto opened = channel.open_data(frame, sender, now);
    if (!opened) {
        return opened.reason();
    }
    if (channel.saw_twin()) {
        note_twin(sender, now);
    }
    const bool commands = std::holds_alternative<data::Order>(opened->message) ||
                          std::holds_alternative<data::Confirmation>(opened->message) ||
                          std::holds_alternative<data::Closure>(opened->message);
    if (commands && !sender.rights.may_command) {
        return Refusal::beyond_rights;
    }
    hear(frame, now);
    if (std::holds_alternative<data::Announcement>(opened->message) && channel.address().kind == Address::Kind::group) {
        keys_.note_announcement(sender, channel.address().id, opened->order.first, now);
    }
    // A recording must not bring an alert back.
    if (const auto* reminder = std::get_if<data::AlertReminder>(&opened->message);
        reminder != nullptr && reminder->member == profile_.self && !sessions_.gave(reminder->session)) {
        return std::nullopt;
    }
    data_.receive(channel.address(), frame, *opened, now);
    return std::nullopt;
}

namespace {

void count_in_groups(Overview& all, MemberOverview& one, Layer2Id id, const Profile& profile) {
    for (std::size_t place = 0; place < all.groups.size(); ++place) {
        if (profile.directory->attends(profile.memberships[place].group.id, id) && !one.revoked) {
            one.groups.push_back(place);
            one.in_selected_group = one.in_selected_group || place == all.selected;
            all.groups[place].listeners +=
                one.presence.in_reach && !one.one_way && one.standing == Standing::active ? 1 : 0;
        }
    }
}

}  // namespace

Overview Station::overview(Instant now) const {
    const Directory& directory = *profile_.directory;
    Overview all{.name = profile_.member().name,
                 .rights = profile_.member().rights,
                 .revoked = directory.is_revoked(profile_.self),
                 .presence = profile_.presence,
                 .position = data_.presence_sender().position(),
                 .selected = selected_,
                 .located = data_.presence_sender().located(now),
                 .fireground = profile_.fireground,
                 .has_commander = profile_.member().rights.may_command || profile_.has_commander(),
                 .stunned = directory.is_stunned(profile_.self) && !directory.is_revoked(profile_.self)};
    for (const Transfer& transfer : data_.transfers()) {
        if (transfer.content().kind == MessageContent::Kind::file) {
            all.sending[transfer.number()] = transfer.percent_sent();
        }
    }
    for (const auto& [group, keys, scan] : profile_.memberships) {
        GroupOverview& one = all.groups.emplace_back(GroupOverview{group.name, scan, keys.epoch(), !keys.complete()});
        one.patches = data_.patch_table().of(group.id);

        if (const auto incident = profile_.incident_groups.find(group.id); incident != profile_.incident_groups.end()) {
            one.lapses = fleet_.lapse_of(group.id);
            one.is_guest = profile_.is_guest_in(group.id);
            std::ranges::transform(incident->second.charter.fleets, std::back_inserter(one.fleets), &AlliedFleet::name);
        }
    }
    // Whoever finds a lost radio must not learn who the crew is, or where it was.
    if (!in_service()) {
        return all;
    }
    std::vector<const Member*> members = directory.members();
    // Those of other fleets go with their group, unless they have left an alert behind.
    std::ranges::copy_if(directory.foreign_members(), std::back_inserter(members), [&](const Member* member) {
        return directory.attends(member->groups.front(), member->id) || data_.alert_table().holds(member->id);
    });
    for (const Member* member : members) {
        if (member->id == profile_.self) {
            continue;
        }
        MemberOverview& one = all.members.emplace_back(data_.presence_table().overview_of(*member));
        one.presence.member = radio_name(directory, *member);
        one.revoked = directory.is_revoked(member->id);
        one.alert_began = data_.alert_table().began(member->id);
        one.standing = standing_of(profile_.directives, member->id);
        one.obeyed = has_obeyed(profile_.directives, member->id);
        if (member->is_foreign()) {
            one.foreign_fleet = member->foreign_fleet_name;
        }
        for (const OrderKind kind : order_kinds) {
            one.answers.at(static_cast<std::size_t>(kind)) = data_.order_sender().answer_of(*member, kind);
        }
        count_in_groups(all, one, member->id, profile_);
    }
    return all;
}

void Station::carry_out_data(Instant now) {
    if (!data_.has_output()) {
        return;
    }
    DataOutput wanted = data_.take_output();
    for (DataOutput::Send& send : wanted.sends) {
        const Address address = send.frame.destination;
        if (in_service() && channels_.at(address).has_key() &&
            (address.kind == Address::Kind::group || !profile_.directory->is_shut_out(address.id))) {
            channels_.at(address).send_data(std::move(send), output_);
        }
    }
    for (auto& [address, what] : wanted.events) {
        channels_.at(address).tell(std::move(what), now, output_);
    }
    std::ranges::copy(wanted.withdrawals, std::back_inserter(output_.withdrawals));
    output_.profile_changed = output_.profile_changed || wanted.profile_changed;
}

}  // namespace talkaround
