#pragma once

#include <map>
#include <vector>

#include "core/data/data_context.hpp"
#include "core/security/opener.hpp"

namespace talkaround {

/// The other members' emergency alerts. Only evidence that its own user cancelled it ends one: an announcement that
/// merely lacks it may be an old one, or come from a radio that restarted before it had stored the alert.
class AlertTable {
public:
    /// The context outlives it.
    explicit AlertTable(DataContext& context);

    /// Those to keep through a restart.
    std::vector<HeldAlert> snapshot() const;

    /// For an announcement that has not been overtaken within its session.
    void receive(Address group, Layer2Id member, const data::Announcement& said, SendingOrder order, Instant now);
    void receive(Layer2Id by, const data::Acknowledgement& acknowledgement);

    /// Another holder's reminder saves this radio its own.
    void overhear(const data::AlertReminder& reminder);

    void acknowledge(Layer2Id member);

    void advance(Instant now);
    Instant next_deadline() const;

private:
    struct Held {
        Address group;
        AlertNumber number = 0;
        SendingOrder order;  ///< Of the latest announcement that had it.
        bool acknowledged = false;
        std::optional<GeoPosition> position;
        bool acknowledged_here = false;
        Instant reminder_due = never;
        SessionId lacking_in;  ///< The session of an announcement that had neither it nor its cancellation.
    };

    static bool cancels(const data::Announcement& said, SendingOrder order, const Held& alert);
    void note_raised(Address group, Layer2Id member, const data::Announcement& said, SendingOrder order);
    void send_acknowledgement(Layer2Id member, const Held& alert);

    DataContext& context_;

    /// By member, and never empty. The last is the one shown. There are several only while it cannot be told which is
    /// the newer, and the member's emergency lasts until each has been cancelled.
    std::map<Layer2Id, std::vector<Held>> alerts_;
    bool restored_untold_ = false;  ///< The user has yet to be told of those from before a restart.
};

}  // namespace talkaround
