#pragma once

#include <vector>

#include "core/data/presence_table.hpp"

namespace talkaround {

/// Says this radio's status, position and alert to its groups.
class PresenceSender {
public:
    /// A position that is this old is from an earlier shift. The age in an announcement ends at about 18 hours.
    static constexpr Duration longest_shift = 12h;

    /// Both outlive it.
    PresenceSender(DataContext& context, const PresenceTable& presence_table)
        : context_(context), presence_table_(presence_table) {}

    void set_status(const MessageContent& status);
    void set_battery(int percent);
    void locate(std::optional<GeoPosition> position, bool tracked, Instant when);
    std::optional<GeoPosition> position() const { return position_; }

    /// When it was at position().
    Instant located(Instant now) const { return std::min(located_, now); }

    /// One that is already raised is raised anew.
    void raise_alert(Layer2Id group, Instant now);
    void cancel_alert(Instant now);
    void receive(Layer2Id by, const data::Acknowledgement& acknowledgement);
    void receive(Layer2Id commander, data::Closure closure, Instant now);

    /// Cancels that alert again if the user has ended it. Otherwise a restart has lost it, and it goes on.
    void receive(Layer2Id group, const data::AlertReminder& reminder, Instant now);

    /// It is announced at once, and then every few seconds, in a fleet without presence too.
    void set_patch(Layer2Id group, PatchUse use, Instant now) { patches_[group] = {use, now}; }

    void note_revoked(Layer2Id member);
    /// The radio has joined or left groups. An alert in one that it has left goes on in its first.
    void follow_memberships(Instant now);

    /// Whether a commander may answer this radio's alert on that group.
    bool calls_command_in(Layer2Id group) const {
        return awaits_command_ && context_.profile.alert && context_.profile.alert->group == group;
    }

    /// For members who have only now become able to hear this radio.
    void announce_soon(Layer2Id group, Instant now);

    void advance(Instant now);
    Instant next_deadline() const;

private:
    struct Patching {
        PatchUse use;
        Instant due;
        int sent = 0;
    };

    void announce_patches(Instant now);

    void start(Instant now);
    void announce(Layer2Id group, Instant now, PacketPriority priority, Precedence precedence = {},
                  std::optional<AlertNumber> cancelled = {});
    void tell_of_alert(std::optional<Duration> age, Instant now);
    void end_alert();
    void forget_old_position(Instant now);
    void begin_repeats(Layer2Id group, Instant now);
    void press_on(Instant now);
    Duration interval_for(Layer2Id group) const;

    DataContext& context_;
    const PresenceTable& presence_table_;
    WorkStatus status_ = WorkStatus::none;
    data::Condition condition_;
    bool has_had_condition_ = false;  ///< Listeners must then also be told when there is none.
    std::optional<GeoPosition> position_;
    Instant located_;  ///< Never, while the position is tracked.
    std::map<Layer2Id, std::size_t> turns_;
    Instant started_;
    std::map<Layer2Id, Instant> due_;  ///< For each group; empty before the start.

    std::map<Layer2Id, Patching> patches_;  ///< By group.

    // An alert or its cancellation, while it is repeated quickly.
    Layer2Id urgent_group_{};
    int urgent_sent_ = 0;
    Instant urgent_due_ = never;
    /// An alert in an incident group has gone unanswered, so it goes to the first group too: the others may have left.
    bool also_home_ = false;

    // Of the alert that stands. A restart forgets them, and a commander's radio then acknowledges again.
    Instant alert_began_;
    bool awaits_command_ = false;
    std::vector<Layer2Id> commanders_;  ///< Those who have taken it.
};

}  // namespace talkaround
