#include <algorithm>
#include <cmath>

#include "radio/sync/procedure/synchroniser.hpp"

namespace talkaround::radio {
namespace {

// Periods from an order to the shift: time for its three copies, and for it to be passed on twice.
constexpr Subframe shift_lead = 5;

// Periods by which the one that a notice names may have passed.
constexpr int oldest_notice = 12;

constexpr Duration rest_after_shift = 300ms;
constexpr int beacons_after_shift = 2;

// Of a large group, about this many members report one beacon, or pass one notice on.
constexpr double most_volunteers = 8;

}  // namespace

void Synchroniser::meet(const Advert& advert, const Beat& beat, Instant now) {
    if (sourceless(now)) {
        return;
    }
    const bool better = advert.standing.rank() <= own_.standing.rank();
    if (better) {
        search_plan_.aim(beat);
    }
    BackOff& reports = better ? reports_of_better_ : reports_of_worse_;
    // A member who goes on hearing what nobody reports may be the only one who does.
    if (reports.allows(now) && (role_ == Role::source || volunteers(unreported_++))) {
        unreported_ = 0;
        reports.note(now);
        ++counts_.reports_sent;
        point_out(advert, beat, now);
        if (role_ == Role::member) {
            Notice report{.kind = Notice::Kind::report,
                          .hops = own_.hops,
                          .root = own_.standing.root,
                          .other_source = advert.source,
                          .standing = advert.standing};
            report.describe(own_beat(), beat);
            send(desk_.seal(report, now), now);
        }
    }
    if (role_ == Role::source) {
        decide(advert.source, advert.standing, beat, now);
    }
}

void Synchroniser::decide(SyncId other_source, Standing other, const Beat& beat, Instant now) {
    if (other.rank() == own_.standing.rank()) {
        break_tie(other_source, now);
    } else if (other.rank() < own_.standing.rank() && may_follow(other, now)) {
        order_shift(beat, plan_.apart ? Standing{other.root} : other.follower(), now);
    }
}

// Two timings have one tag, so neither would give way. The source with the lower id makes itself a better root.
void Synchroniser::break_tie(SyncId other_source, Instant now) {
    if (!own_.standing.absolute() && plan_.self < other_source) {
        tag_ = own_.standing.root > Standing::lowest_tag ? own_.standing.root - 1 : Standing::roots - 1;
        take_standing({tag_}, now);
    }
}

// In the turn of the other group's members two hops from its source, which is the likeliest to be free.
void Synchroniser::point_out(const Advert& advert, const Beat& beat, Instant now) {
    constexpr int quietest_turn = 2;
    Beat at = beat.next(timebase_.oscillator().reading(now + commit_horizon));
    while (!BeaconSchedule::is_turn(advert.source, quietest_turn, at.number)) {
        at = at.after(1);
    }
    const Pointer pointer{own_.source, own_beat().next(at.timing.start).timing.start - at.timing.start};
    pointer_ = {at.timing, beacon_for(pointer, plan_.bandwidth, at.number)};
}

void Synchroniser::order_shift(const Beat& target, Standing standing, Instant now) {
    if (now < shifted_ + rest_after_shift) {
        return;
    }
    const Subframe named = period_ + shift_lead * sync_period;
    Notice order{.kind = Notice::Kind::shift, .root = own_.standing.root, .standing = standing};
    order.describe(timebase_.beat_of(named), target);
    send(desk_.seal(order, now), now);
    shift(named, target, now);
    take_standing(standing, now);
    beacons_owed_ = beacons_after_shift;
}

void Synchroniser::shift(Subframe earliest, const Beat& target, Instant now) {
    Subframe period = earliest;
    while (timebase_.start_of(period) <= now + commit_horizon) {
        period += sync_period;
    }
    timebase_.shift(period, target);
    shifted_ = timebase_.start_of(timebase_.resumes_at());
    reports_of_better_ = reports_of_worse_ = {};
    frequency_samples_ = 1;
    beacon_.reset();
    ++counts_.shifts;
}

void Synchroniser::receive(const IncomingFrame& frame, Instant now) {
    if (frame.destination != plan_.group || (role_ != Role::member && role_ != Role::source) || shifting(now)) {
        return;
    }
    const auto notice = desk_.open(frame.payload, own_.source, now);
    if (!notice) {
        return;
    }
    // One from before our last shift is about a timing that we have left.
    const int ahead =
        (notice->period - own_beat().number + Beat::numbers + oldest_notice) % Beat::numbers - oldest_notice;
    const Subframe named = period_ + ahead * sync_period;
    if (ahead > shift_lead + 1 || named < timebase_.resumes_at() || period_ < timebase_.resumes_at()) {
        return;
    }
    const Beat other = notice->other(timebase_.beat_of(named));
    if (notice->kind == Notice::Kind::report) {
        if (role_ == Role::member && notice->hops > own_.hops) {
            pass_on(frame.payload, now);
        }
        on_report(*notice, other, now);
    } else {
        if (deeper_heard_ > now - schedule_.patience()) {
            pass_on(frame.payload, now);
        }
        shift(named, other, now);
        take_standing(notice->standing, now);
    }
    set_deadline(now);
}

void Synchroniser::on_report(const Notice& report, const Beat& other, Instant now) {
    const bool better = report.standing.rank() <= own_.standing.rank();
    (better ? reports_of_better_ : reports_of_worse_).note(now);
    unreported_ = 0;
    if (better) {
        search_plan_.aim(other);
    }
    if (role_ == Role::source && report.root == own_.standing.root && !is_aligned(own_beat(), other)) {
        decide(report.other_source, report.standing, other, now);
    }
}

void Synchroniser::send(Bytes notice, Instant now) {
    mac_.send({.destination = plan_.group,
               .priority = PacketPriority::signalling,
               .robust = true,
               .payload = std::move(notice)},
              now);
}

void Synchroniser::pass_on(const Bytes& notice, Instant now) {
    if (volunteers()) {
        send(notice, now);
    }
}

bool Synchroniser::volunteers(int doublings) {
    return !plan_.listens_only &&
           random_.chance(std::ldexp(most_volunteers / static_cast<double>(plan_.members), doublings));
}

}  // namespace talkaround::radio
