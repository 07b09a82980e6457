#pragma once

#include <utility>

#include "radio/link.hpp"
#include "radio/sync/procedure/back_off.hpp"
#include "radio/sync/procedure/beacon_schedule.hpp"
#include "radio/sync/procedure/beacon_search_plan.hpp"
#include "radio/sync/procedure/extra_receivers.hpp"
#include "radio/sync/procedure/loop_guard.hpp"
#include "radio/sync/procedure/notice.hpp"
#include "radio/sync/procedure/timing_advance.hpp"

namespace talkaround::radio {

/// Keeps one radio's Timebase with its group's: see docs/design/synchronisation.md. synchroniser.cpp has the timers and
/// the beacons, synchroniser_following.cpp what comes of an aligned timing, synchroniser_meeting.cpp of any other, and
/// synchroniser_enquiries.cpp polls and ranging.
class Synchroniser {
public:
    /// It sends its notices on `mac`, and tells `extra` of the timings that it hears. All that it is lent outlives it.
    Synchroniser(SyncPlan plan, Timebase& timebase, Phy& phy, Link& mac, ExtraReceivers& extra, Random random,
                 Instant now);
    Synchroniser(const Synchroniser&) = delete;
    Synchroniser& operator=(const Synchroniser&) = delete;

    /// For a frame that is_notice().
    void receive(const IncomingFrame& frame, Instant now);

    void use_long_range(LongRangeUse use) { long_range_ = use; }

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

    /// One sighting of an advert.
    struct Heard {
        Advert advert;
        bool ours = false;  ///< Its source is a member of our group.
        Beat beat;
        Db snr;
    };

    /// An unproven notice, and the timing that it describes.
    struct Claim {
        Notice notice;
        Beat beat;
        Instant expires;
    };

    /// For how long something has been heard again and again.
    struct Run {
        Instant since;
        Instant last = Instant::min();

        /// It is heard now. A silence of over `longest_gap` starts a new run. Gives the run's length.
        Duration extend(Instant now, Duration longest_gap) {
            if (std::exchange(last, now) < now - longest_gap) {
                since = now;
            }
            return now - since;
        }
    };

    void search(Instant now);
    void watch(Instant now);
    bool should_look_everywhere(Instant now);
    void check_timers(Instant now);
    void follow_reference(Instant now);
    void stand(Instant now);
    Duration turn_to_stand(Instant now) const;
    void plan_beacon(Instant now);
    void plan_enquiry(Instant now);
    bool should_poll(Instant now) const;
    void send_when_due(std::optional<Outgoing>& outgoing, Instant now);
    void note_status(Instant now);
    void set_deadline(Instant now);

    void hear_all(const std::vector<Sighting>& sightings, Instant now);
    void hear(const Heard& heard, Instant now);
    void hear_own_group(const Heard& heard, Instant now);
    void hear_neighbour(const Heard& heard, Instant now);
    void hear_enquiry(const Enquiry& enquiry, const Sighting& sighting, Instant now);
    bool is_asked(const Enquiry& enquiry, Instant now) const;
    void join(const Advert& advert, Instant now);
    void take_standing(Standing standing, Instant now);
    bool may_follow(Standing other, Instant now) const;
    void follow(const Heard& heard, Instant now);
    void correct_timing(Instant now);
    void steer(const Beat& beat);

    void meet(const Heard& heard, Instant now);
    void move_without_order(const Heard& heard, Instant now);
    void check_claim(const Beat& beat, Instant now);
    void decide(SyncId other_source, Standing other, const Beat& beat, Instant now);
    void break_tie(SyncId other_source, Instant now);
    void point_out(const Advert& advert, const Beat& beat, Instant now);
    void order_shift(const Beat& target, Standing standing, Instant now);
    void shift(Subframe earliest, const Beat& target, Instant now);
    void on_report(const Notice& report, const Beat& other, Instant now);
    void send(Bytes notice, Instant now);
    void pass_on(const Bytes& notice, Instant now);
    bool volunteers(int doublings = 0);

    // synchroniser_far.cpp: beacons that are too weak to be decoded more than now and then.
    bool reaches_far() const { return long_range_ >= LongRangeUse::far_timing; }
    bool is_alone(Instant now) const;
    bool gives_way_to_far(const Heard& heard, Instant now) const;
    void look_for_expected(std::vector<Sighting>& sightings);

    Beat own_beat() const { return timebase_.beat_of(period_); }
    bool shifting(Instant now) const { return now < shifted_; }

    /// Whether it has stopped counting on its source, and will take any other.
    bool sourceless(Instant now) const;

    /// Whether it sends adverts, and so answers those who follow them.
    bool advertises(Instant now) const;

    /// Whether its timing comes from another radio's adverts.
    bool follows() const { return role_ == Role::member || (role_ == Role::source && own_.standing.distance > 0); }

    SyncPlan plan_;
    Timebase& timebase_;
    Phy& phy_;
    Link& mac_;
    ExtraReceivers& extra_;
    Random random_;
    BeaconSearchPlan search_plan_;
    BeaconSchedule schedule_;
    TimingAdvance advance_;
    NoticeDesk desk_;

    Role role_ = Role::searching;
    Advert own_;
    Lineage followed_;  ///< Of the last advert that it followed.
    int tag_;
    int cell_tag_ = Standing::cell_tag;
    bool has_cell_ = false;                   ///< It heard a cell's signal at its last look as a source.
    Instant absolute_held_ = Instant::min();  ///< When it last had GNSS time, at first or second hand.
    Instant listen_until_;
    Instant heard_;    ///< A member's source, or what a source follows.
    Instant patient_;  ///< When a member was last still waiting for its source.
    LoopGuard<SyncId> source_loops_;
    LoopGuard<int> root_loops_;
    int frequency_samples_ = 0;
    LongRangeUse long_range_ = LongRangeUse::none;
    Instant company_heard_ = Instant::min();  ///< Any other radio's advert on its own timing.
    Instant deeper_heard_ = Instant::min();
    Run outranked_;    ///< A member hears a better root on its own timing, which its source does not follow.
    Run left_behind_;  ///< A member hears a better root on another timing, and no order to move there comes.

    Subframe period_ = 0;  ///< The start of the last that was watched, or of the first.
    Subframe next_period_ = 0;
    std::uint64_t starved_ = 0;
    int starved_in_a_row_ = 0;

    Instant shifted_ = Instant::min();  ///< When the last shift is, or was, complete.
    BackOff reports_of_better_;
    BackOff reports_of_worse_;
    std::optional<Claim> claim_;
    int unreported_ = 0;  ///< Beacons that this member has left to others to report, since the last report.

    int beacons_owed_ = 0;  ///< To be sent out of turn.
    bool beaconed_ = false;
    std::optional<Outgoing> beacon_;
    std::optional<Outgoing> pointer_;
    std::optional<Outgoing> enquiry_;

    Instant deadline_;
    std::optional<SyncStatus> status_;
    std::optional<SyncStatus> news_;
    SyncCounters counts_;
};

}  // namespace talkaround::radio
