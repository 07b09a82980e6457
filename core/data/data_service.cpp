#include "core/data/data_service.hpp"

#include <algorithm>

#include "core/basic/overloaded.hpp"

namespace talkaround {
namespace {

// A sender has one status for all of its groups.
bool is_outdated(const Transfer& old, Address channel, const MessageContent& status) {
    return old.channel() == channel ||
           (old.channel().kind == Address::Kind::group && channel.kind == Address::Kind::group &&
            (old.content().status() != status.status() || old.content().name != status.name));
}

static_assert(DataService::most_transfers <= data::Sequence::most_earlier);

}  // namespace

void DataService::send(Address channel, MessageContent content, Instant now) {
    if (content.bytes->size() > MessageContent::largest(content.kind) ||
        content.name.size() > MessageContent::longest_name) {
        return context_.tell(channel, event::SendRefused{SendRefusal::too_large});
    }
    if (!make_room(content.bytes->size())) {
        return context_.tell(channel, event::SendRefused{SendRefusal::too_many});
    }
    const Profile& profile = context_.profile;
    std::vector<Layer2Id> addressees{channel.id};
    if (channel.kind == Address::Kind::group) {
        addressees.clear();
        std::ranges::copy_if(profile.directory->members_of(channel.id), std::back_inserter(addressees),
                             [&](Layer2Id id) {
                                 return id != profile.self && !profile.directory->is_revoked(id) &&
                                        profile.directory->find_in(channel.id, id) != nullptr;
                             });
    }
    if (content.kind == MessageContent::Kind::status) {
        // A member who comes back must not be told an old status after the new.
        for (Transfer& transfer : transfers_) {
            if (transfer.content().kind == content.kind && is_outdated(transfer, channel, content)) {
                transfer.end(SendOutcome::cancelled);
            }
        }
        if (channel.kind == Address::Kind::group) {
            presence_sender_.set_status(content);
        }
    }
    if (content.kind == MessageContent::Kind::text) {
        for (Transfer& transfer : transfers_) {
            transfer.make_way_for_text(addressees, now);
        }
    }
    context_.tell(channel, event::Sent{++messages_, content, static_cast<int>(addressees.size())});
    transfers_.emplace_back(context_, messages_, channel, std::move(content), addressees, now);
    advance_transfers(now);
}

// A member who is away must not keep the rest from being sent anything.
bool DataService::make_room(std::size_t bytes) {
    const auto has_room = [&] {
        std::size_t held = bytes;
        for (const Transfer& transfer : transfers_) {
            held += transfer.content().bytes->size();
        }
        return transfers_.size() < most_transfers && held <= most_bytes;
    };
    while (!has_room()) {
        const auto oldest = std::ranges::find_if(transfers_, &Transfer::only_waits_for_the_absent);
        if (oldest == transfers_.end()) {
            return false;
        }
        oldest->end(SendOutcome::expired);
        transfers_.erase(oldest);
    }
    return true;
}

void DataService::cancel(int message, Instant now) {
    if (const auto found = std::ranges::find(transfers_, message, &Transfer::number); found != transfers_.end()) {
        found->end(SendOutcome::cancelled);
        advance_transfers(now);
    }
}

void DataService::cancel_all() {
    for (Transfer& transfer : std::exchange(transfers_, {})) {
        transfer.end(SendOutcome::cancelled);
    }
}

void DataService::follow_memberships(Instant now) {
    presence_sender_.follow_memberships(now);
    for (Transfer& transfer : transfers_) {
        if (transfer.channel().kind == Address::Kind::group &&
            context_.profile.membership_of(transfer.channel().id) == nullptr) {
            transfer.end(SendOutcome::cancelled);
        }
    }
    advance_transfers(now);
}

void DataService::hear(const IncomingFrame& frame, Instant now) {
    presence_table_.hear(frame, now);
    alert_table_.hear(frame.source, frame.waited, now);
    for (Transfer& transfer : transfers_) {
        transfer.hear(frame.source, now);
    }
}

// Another fleet has no say in an alert that was raised outside the group that it shares.
bool DataService::concerns_others(Address group, const DataMessage& message) const {
    const auto* acknowledgement = std::get_if<data::Acknowledgement>(&message);
    const auto* closure = std::get_if<data::Closure>(&message);
    if (acknowledgement == nullptr && closure == nullptr) {
        return true;
    }
    const Profile& profile = context_.profile;
    const Layer2Id caller = closure != nullptr ? closure->member : acknowledgement->member;
    return caller == profile.self ? profile.alert && profile.alert->group == group.id
                                  : alert_table_.is_shared_in(group, caller);
}

void DataService::receive(Address channel, const IncomingFrame& frame, const OpenedData& opened, Instant now) {
    const Layer2Id sender = frame.source;
    const bool in_group = channel.kind == Address::Kind::group;
    if (context_.profile.directory->find(sender)->is_foreign() && !concerns_others(channel, opened.message)) {
        return;
    }
    std::visit(Overloaded{
                   [&](const data::Offer& offer) {
                       if (!context_.profile.directory->find(sender)->rights.receive_only) {
                           inbox_.receive(channel, sender, offer, frame.waited, now);
                       }
                       if (in_group && offer.kind == MessageContent::Kind::status) {
                           presence_table_.note_status(sender, static_cast<WorkStatus>(offer.body.front()), offer.name);
                       }
                   },
                   [&](const data::Piece& piece) { inbox_.receive(channel, sender, piece, now); },
                   [&](const data::Receipt& receipt) {
                       for (Transfer& transfer : transfers_) {
                           if (transfer.id() == receipt.id && transfer.channel() == channel) {
                               transfer.receive(sender, receipt, frame.relays, now);
                           }
                       }
                   },
                   [&](const data::Announcement& said) {
                       if (in_group && presence_table_.receive(channel, sender, said, opened.order)) {
                           alert_table_.receive(channel, sender, said, opened.order, frame.waited, now);
                           patch_table_.note(channel.id, sender, said.patch, now);
                       }
                   },
                   [&](const data::Acknowledgement& acknowledgement) {
                       if (acknowledgement.member == context_.profile.self) {
                           presence_sender_.receive(sender, acknowledgement);
                       } else {
                           alert_table_.receive(sender, acknowledgement);
                       }
                   },
                   [&](const data::AlertReminder& reminder) {
                       if (reminder.member != context_.profile.self) {
                           alert_table_.overhear(reminder);
                       } else if (in_group) {
                           presence_sender_.receive(channel.id, reminder, now);
                       }
                   },
                   [&](const auto&) {
                       if (in_group) {
                           receive_of_command(channel, sender, opened.message, now);
                       }
                   },
               },
               opened.message);
    advance(now);
}

void DataService::receive_of_command(Address group, Layer2Id sender, const DataMessage& message, Instant now) {
    const Layer2Id self = context_.profile.self;
    if (const auto* order = std::get_if<data::Order>(&message)) {
        order_table_.receive(group, sender, *order, now);
    } else if (const auto* confirmation = std::get_if<data::Confirmation>(&message)) {
        order_table_.receive(sender, *confirmation);
    } else if (const auto* response = std::get_if<data::Response>(&message)) {
        if (response->commander == self) {
            order_sender_.receive(group.id, sender, *response, now);
        }
    } else if (const auto closure = std::get<data::Closure>(message); closure.member == self) {
        presence_sender_.receive(sender, closure, now);
    } else {
        alert_table_.receive(group, sender, closure);
    }
}

void DataService::progress(FrameProgress progress, Instant now) {
    for (Transfer& transfer : transfers_) {
        transfer.progress(progress, now);
    }
    advance_transfers(now);
}

void DataService::advance(Instant now) {
    presence_sender_.advance(now);
    if (presence_table_.next_deadline() <= now) {
        presence_table_.advance(now);
    }
    alert_table_.advance(now);
    patch_table_.advance(now);
    order_sender_.advance(now);
    order_table_.advance(now);
    inbox_.advance(now);
    advance_transfers(now);
}

// Twice, so that one whose round has just ended lets another begin.
void DataService::advance_transfers(Instant now) {
    for (int pass = 0; pass < 2; ++pass) {
        for (Transfer& transfer : transfers_) {
            transfer.advance(now, std::ranges::none_of(transfers_, &Transfer::sends_pieces), transfers_);
        }
    }
    std::erase_if(transfers_, [](const Transfer& transfer) { return transfer.ended(); });
}

Instant DataService::next_deadline() const {
    Instant next = std::min({presence_sender_.next_deadline(), presence_table_.next_deadline(),
                             alert_table_.next_deadline(), inbox_.next_deadline(), order_sender_.next_deadline(),
                             order_table_.next_deadline(), patch_table_.next_deadline()});
    for (const Transfer& transfer : transfers_) {
        next = std::min(next, transfer.next_deadline());
    }
    return next;
}

}  // namespace talkaround
