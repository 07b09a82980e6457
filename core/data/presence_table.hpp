#pragma once

#include <map>
#include <vector>

#include "core/data/data_context.hpp"
#include "core/overview.hpp"
#include "core/security/opener.hpp"

namespace talkaround {

/// What is known of the other members: who is in reach, where, and with what status.
class PresenceTable {
public:
    /// The context outlives it.
    explicit PresenceTable(DataContext& context) : context_(context) {}
    PresenceTable(const PresenceTable&) = delete;
    PresenceTable& operator=(const PresenceTable&) = delete;

    /// For every frame that has proved authentic.
    void hear(const IncomingFrame& frame, Instant now);

    /// After hear(). Gives false for one that a later one has overtaken, and ignores it.
    bool receive(Address group, Layer2Id member, const data::Announcement& said, SendingOrder order);
    /// `name` is that of a fleet's own status, or empty.
    void note_status(Layer2Id member, WorkStatus status, const std::string& name);

    /// Tells of the changes since the last call.
    void advance(Instant now);
    Instant next_deadline() const { return deadline_; }

    MemberOverview overview_of(const Member& member) const;

    /// Each `turn` gives the next page.
    data::Hearing hearing(Layer2Id group, std::size_t turn) const;

private:
    struct Entry {
        event::Presence present;
        std::optional<event::Presence> told;
        Address channel;
        Duration memory{};
        Instant reached;  ///< When it last came into reach.
        bool one_way = false;
        Instant located;
        std::map<Address, SendingOrder> latest;
    };

    void note_hearing(Entry& entry, Layer2Id group, data::Hearing hearing) const;

    DataContext& context_;
    std::map<Layer2Id, Entry> entries_;
    std::pair<const Layer2Id, Entry>* latest_ = nullptr;  ///< Most frames follow one of the same talker.
    Instant deadline_ = never;
};

}  // namespace talkaround
