#pragma once

#include <utility>

#include "radio/link.hpp"
#include "radio/sync/procedure/back_off.hpp"
#include "radio/sync/procedure/beacon_schedule.hpp"
#include "radio/sync/procedure/beacon_search_plan.hpp"
#include "radio/sync/procedure/loop_guard.hpp"
#include "radio/sync/procedure/notice.hpp"

namespace talkaround::radio {

/// Keeps one radio's Timebase with its group's: see docs/synchronisation.md. synchroniser.cpp has the timers and the
/// beacons, synchroniser_following.cpp what comes of an aligned timing, and synchroniser_meeting.cpp of any other.
class Synchroniser {
public:
    /// It sends its notices on `mac`. The timebase, the PHY and the MAC outlive it.
    Synchroniser(SyncPlan plan, Timebase& timebase, Phy& phy, Link& mac, Random random, Instant now);
    Synchroniser(const Synchroniser&) = delete;
    Synchroniser& operator=(const Synchroniser&) = delete;

    /// For a frame that is_notice().
    void receive(const IncomingFrame& frame, Instant now);

    void advance(Instant now);
    Instant next_deadline() const { return deadline_; }

    /// If it has changed since the last call.
    std::optional<SyncStatus> take_status() { return std::exchange(news_, std::nullopt); }

    SyncCounters counters() const;

private:
    enum class Role : std::uint8_t {
        searching,  ///< It has no timing.
        borrowing,  ///< It has another group's, and no source.
        member,
        source,
    };

    struct Outgoing {
        Timing timing;
        Beacon beacon;
    };

    void search(Instant now);
    void watch(Instant now);
    bool should_look_everywhere(Instant now);
    void check_timers(Instant now);
    void follow_reference(Instant now);
    void stand(Instant now);
    Duration turn_to_stand(Instant now) const;
    void plan_beacon(Instant now);
    void send_when_due(std::optional<Outgoing>& outgoing, Instant now);
    void note_status(Instant now);
    void set_deadline(Instant now);

    void hear_all(const std::vector<Sighting>& sightings, Instant now);
    void hear(const Advert& advert, bool ours, const Beat& beat, Instant now);
    void hear_own_group(const Advert& advert, const Beat& beat, Instant now);
    void hear_neighbour(const Advert& advert, const Beat& beat, Instant now);
    void join(const Advert& advert, Instant now);
    void take_standing(Standing standing, Instant now);
    bool may_follow(Standing other, Instant now) const;
    void steer(const Beat& beat);

    void meet(const Advert& advert, const Beat& beat, Instant now);
    void decide(SyncId other_source, Standing other, const Beat& beat, Instant now);
    void break_tie(SyncId other_source, Instant now);
    void point_out(const Advert& advert, const Beat& beat, Instant now);
    void order_shift(const Beat& target, Standing standing, Instant now);
    void shift(Subframe earliest, const Beat& target, Instant now);
    void on_report(const Notice& report, const Beat& other, Instant now);
    void send(Bytes notice, Instant now);
    void pass_on(const Bytes& notice, Instant now);
    bool volunteers(int doublings = 0);

    Beat own_beat() const { return timebase_.beat_of(period_); }
    bool shifting(Instant now) const { return now < shifted_; }

    /// Whether it has stopped counting on its source, and will take any other.
    bool sourceless(Instant now) const;

    SyncPlan plan_;
    Timebase& timebase_;
    Phy& phy_;
    Link& mac_;
    Random random_;
    BeaconSearchPlan search_plan_;
    BeaconSchedule schedule_;
    NoticeDesk desk_{plan_};

    Role role_ = Role::searching;
    Advert own_;
    int tag_;
    Instant listen_until_;
    Instant heard_;    ///< A member's source, or what a source follows.
    Instant patient_;  ///< When a member was last still waiting for its source.
    LoopGuard<SyncId> source_loops_;
    LoopGuard<int> root_loops_;
    int frequency_samples_ = 0;
    Instant deeper_heard_ = Instant::min();
    Instant outranked_since_;  ///< A member has been hearing a better root that its source does not follow.
    Instant outranked_last_ = Instant::min();

    Subframe period_ = 0;  ///< The start of the last that was watched, or of the first.
    Subframe next_period_ = 0;
    std::uint64_t starved_ = 0;
    int starved_in_a_row_ = 0;

    Instant shifted_ = Instant::min();  ///< When the last shift is, or was, complete.
    BackOff reports_of_better_;
    BackOff reports_of_worse_;
    int unreported_ = 0;  ///< Beacons that this member has left to others to report, since the last report.

    int beacons_owed_ = 0;  ///< To be sent out of turn.
    bool beaconed_ = false;
    std::optional<Outgoing> beacon_;
    std::optional<Outgoing> pointer_;

    Instant deadline_;
    std::optional<SyncStatus> status_;
    std::optional<SyncStatus> news_;
    SyncCounters counts_;
};

}  // namespace talkaround::radio
