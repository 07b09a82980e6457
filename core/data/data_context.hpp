#pragma once

#include <vector>

#include "core/basic/random.hpp"
#include "core/data/messages.hpp"
#include "core/event.hpp"
#include "core/fleet/profile.hpp"

namespace talkaround {

/// An address here is a channel's: a group, or the other end of a private exchange.
struct DataOutput {
    struct Send {
        OutgoingFrame frame;  ///< All but its payload.
        DataMessage message;
    };

    std::vector<Send> sends;
    std::vector<Ticket> withdrawals;
    std::vector<std::pair<Address, EventDetail>> events;
    bool profile_changed = false;

    bool empty() const { return sends.empty() && withdrawals.empty() && events.empty() && !profile_changed; }
};

/// What the parts of one radio's messaging have in common.
struct DataContext {
    /// Above those of the floors.
    static constexpr std::uint64_t first_ticket = std::uint64_t{1} << 62U;

    Profile& profile;
    LinkTiming link;
    Random random;
    DataOutput output;
    std::uint64_t next_ticket = first_ticket;

    Ticket new_ticket() { return Ticket{next_ticket++}; }
    void send(OutgoingFrame frame, DataMessage message) {
        output.sends.push_back({std::move(frame), std::move(message)});
    }
    void tell(Address channel, EventDetail what) { output.events.emplace_back(channel, std::move(what)); }
    const std::string& name_of(Layer2Id id) const { return profile.directory->find(id)->name; }

    /// False for an id that is unknown or revoked.
    bool may_command(Layer2Id id) const {
        const Member* member = profile.directory->find(id);
        return member != nullptr && member->rights.may_command && !profile.directory->is_revoked(id);
    }

    /// Between the answers of those who are polled together.
    Duration answer_spacing() const { return link.turn; }
};

}  // namespace talkaround
