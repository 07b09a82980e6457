#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/event.hpp"
#include "core/fleet/directory.hpp"
#include "core/floor/queue.hpp"
#include "core/floor/referee.hpp"
#include "core/floor/talkers.hpp"
#include "core/timer_table.hpp"

namespace talkaround {

struct FloorSettings {
    const Directory* directory = nullptr;
    Layer2Id self{};
    std::string group_app_id;
    FloorRules rules;
    std::size_t members = 2;
    LinkTiming link;
    Ticket first_ticket{1};  ///< Its tickets count up from here.
};

struct FloorOutput {
    struct Send {
        Ticket ticket{};
        FloorMessage message;
        PacketPriority priority = PacketPriority::signalling;
        bool robust = true;
    };

    std::vector<Send> sends;
    std::vector<Ticket> withdrawals;
    std::vector<EventDetail> events;
};

/// Distributed floor control for one group or private call, at one radio. docs/design/floor-control.md has the states.
class Floor {
public:
    Floor(FloorSettings settings, Random random);

    /// The link has changed. Timers that are running keep their deadlines.
    void retime(LinkTiming link);
    /// A burst that is under way keeps its time limit.
    void set_rules(const FloorRules& rules, const std::string& group_app_id);

    /// Only when idle(); the rank is within the user's rights.
    void press(Rank rank, Instant now);

    /// A talker keeps the floor until its last voice frame has gone: see finish().
    void release(Instant now);

    /// Counts a voice frame that is about to be sent, and gives its tag; none without permission to talk.
    std::optional<std::uint8_t> send_voice();

    /// After a release, once the last voice frame has been sent.
    void finish(Instant now);

    /// Gives way to a member who is not on this floor: a talker is overridden, and a request or a wait is denied.
    void yield_to(const std::string& member, Instant now);
    /// Gives up whatever is under way, and forgets the others.
    void close(CeaseReason reason, Instant now);

    /// Gives false, and changes nothing, if the message claims a name or a rank that its subject does not have.
    bool receive(const Member& sender, const FloorMessage& message, Instant now);

    /// Gives whether the voice belongs to a burst that is known.
    bool receive_voice(Layer2Id sender, std::uint8_t tag, Instant now);

    /// What seems to be voice has come from a member whose claim is not known. It need not be authentic.
    void suspect_talker(Layer2Id sender, Instant now);

    void progress(FrameProgress progress, Instant now);

    /// The link has a receipt for our voice: somebody is playing it.
    void note_receipt(Instant now);

    /// The link cannot carry our voice any longer.
    void lose_link(CeaseReason reason, Instant now);

    /// Unless idle(), a deadline comes every turn. A caller that misses several is taken to have been frozen.
    void advance(Instant now);
    Instant next_deadline() const;
    FloorOutput take_output();

    bool idle() const { return std::holds_alternative<Idle>(state_); }
    bool talking() const { return std::holds_alternative<Talking>(state_); }

    bool requesting() const { return std::holds_alternative<Requesting>(state_); }

    bool unheard() const { return talking() && std::get<Talking>(state_).unheard; }
    bool locks_out(Rank rank, Instant now) const { return now < locked_until_ && rank.urgency != Urgency::emergency; }

    /// Nobody has the floor, asks for it or waits for it.
    bool free() const { return idle() && talkers_.best() == nullptr && queue_.waiters().empty(); }

    /// Of whatever this radio sends on this floor just now.
    Precedence precedence() const;
    /// Of this radio's burst, request or wait.
    Urgency urgency() const;

    const Talkers& talkers() const { return talkers_; }

private:
    struct Idle {};

    struct Requesting {
        Claim claim;
        Ticket setup{};
        bool started = false;
    };

    struct Queued {
        Rank rank;
        BurstId burst{};
        int position = 0;  ///< As last told to the user.
        int unanswered = 0;
        Ticket request{};
    };

    struct Talking {
        Claim claim;
        Instant since;
        Ticket setup{};
        bool released = false;
        bool unheard = false;  ///< As last told to the user.
        std::uint16_t frames = 0;
        std::vector<BurstId> overridden_by;  ///< Under `dual`: the bursts of which the user has been told.
        std::optional<Ticket> refresh;       ///< The Floor Taken that is not yet aired.
        bool refresh_due = false;
        Instant next_defence;
    };

    /// The last Floor Deny or Floor Revoke sent, to be withdrawn once it is not needed.
    struct Objection {
        Layer2Id against{};
        Ticket ticket{};
        bool under_way = true;  ///< Its first copy is neither aired nor dropped.
    };

    enum class Source { direct, hearsay };

    enum class Timer {
        time_warning,
        time_limit,
        refresh,
        receipt,
        request_guard,
        queue_retry,
        queue_turn,
        queue_forget,
        count,
    };

    // floor.cpp: requests, messages and timers.
    void notice_stall(Instant now);
    void request(Rank rank, Instant now);
    void request_again(Requesting& requesting);
    Ticket send_setup(const Claim& claim);
    void lose(Requesting& requesting, const Claim& holder, Source source);
    void refuse(DenyReason reason);
    bool within_rights(const Member& sender, const FloorMessage& message) const;
    void on(Layer2Id sender, const message::Setup& setup, Instant now);
    void on(Layer2Id sender, const message::Taken& taken, Instant now);
    void on(Layer2Id sender, const message::Deny& deny, Instant now);
    void on(Layer2Id sender, const message::Ceased& ceased, Instant now);
    void on_rival(const Claim& rival, Source source, Instant now);
    void on_timer(Timer timer, Instant now);
    void settle(Instant now);
    void object(const Claim& holder, Layer2Id intruder, DenyCause cause = DenyCause::floor_taken);
    void withdraw_objection();
    Ticket send(FloorMessage message, PacketPriority priority = PacketPriority::signalling, bool robust = true);
    void withdraw(Ticket ticket) { output_.withdrawals.push_back(ticket); }
    void tell(EventDetail what) { output_.events.push_back(std::move(what)); }
    BurstId next_burst();
    const Member& member(Layer2Id id) const { return *settings_.directory->find(id); }
    const std::string& own_app_id() const { return member(settings_.self).app_id; }

    // floor_talking.cpp: from the grant to TX CEASED.
    void grant(const Requesting& requesting, Instant now);
    void on_rival(Talking& talking, const Claim& rival, Instant now);
    void defend(Talking& talking, Layer2Id intruder, Instant now);
    void refresh(Talking& talking);
    message::Taken statement(const Talking& talking);
    void age(Talking& talking, Instant now) const;
    void cease(Talking& talking, CeaseReason reason);

    // floor_queueing.cpp: waiting, and keeping the queue for others.
    void wait_or_refuse(Rank rank, bool behind_broadcast);
    void on(Layer2Id sender, const message::QueueRequest& request, Instant now);
    void on(Layer2Id sender, const message::QueueInfo& info, Instant now);
    bool keeps_queue() const;
    void mirror_queue(Layer2Id sender, BurstId burst, const QueueList& list);
    void review_queue(Instant now);
    void review_wait(Queued& queued, Instant now);
    void leave_queue(const Queued& queued);

    FloorSettings settings_;
    FloorTiming timing_;
    Random random_;
    std::variant<Idle, Requesting, Queued, Talking> state_;
    TimerTable<Timer> timers_;
    Talkers talkers_;
    FloorQueue queue_;
    Referee referee_;
    std::optional<Objection> objection_;
    std::optional<Instant> free_since_ = Instant{};  ///< None while anybody has the floor or asks for it.
    Instant last_run_;
    Instant stall_ended_ = never;  ///< When a stall last cost this radio the floor.
    Instant locked_until_;         ///< The end of the lockout that follows a time limit.
    std::uint16_t requests_;
    std::uint64_t next_ticket_;
    FloorOutput output_;
};

}  // namespace talkaround
