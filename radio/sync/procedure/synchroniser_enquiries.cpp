#include <algorithm>

#include "radio/sync/procedure/synchroniser.hpp"

namespace talkaround::radio {
namespace {

// Time for 18 polls, one in every fourth period.
constexpr Duration polling_time = 3s;

}  // namespace

void Synchroniser::plan_enquiry(Instant now) {
    const Beat own = own_beat();
    if (!TimingAdvance::is_request_period(own.number) || !follows() || plan_.listens_only || shifting(now) ||
        enquiry_) {
        return;
    }
    Enquiry enquiry{Enquiry::Kind::poll, followed_};
    if (const auto request = advance_.request(own, now); request != TimingAdvance::Request::none) {
        enquiry = {Enquiry::Kind::ranging_request, followed_, Enquiry::requester_code(plan_.self)};
        if (request == TimingAdvance::Request::to_peers) {
            // A deeper radio may have been ranged by this one, and would only confirm its error.
            enquiry.asked = advance_.ranged() ? depth_of(own_) : any_depth;
        }
    } else if (!should_poll(now)) {
        return;
    }
    enquiry_ = {TimingAdvance::ranging_subframe(own), beacon_for(enquiry, plan_.bandwidth, own.number)};
}

// Each answer takes a place in the synchronisation subframe, so a radio polls only when it is about to give up.
bool Synchroniser::should_poll(Instant now) const {
    const Duration turn = role_ == Role::member ? turn_to_stand(now) : Duration{};
    return now - heard_ > std::max(schedule_.overdue_after(), schedule_.patience() + turn - polling_time);
}

void Synchroniser::hear_enquiry(const Enquiry& enquiry, const Sighting& sighting, Instant now) {
    if (role_ == Role::searching || shifting(now)) {
        return;
    }
    const Beat previous = own_beat().after(-1);
    const Timing due = TimingAdvance::ranging_subframe(previous);
    const Seconds arrival = sighting.timing.start;
    if (!is_aligned({due.start, due.frequency, 0, previous.carrier},
                    {arrival, sighting.timing.frequency, 0, previous.carrier})) {
        return;
    }
    if (enquiry.kind == Enquiry::Kind::ranging_answer) {
        if (enquiry.requester == Enquiry::requester_code(plan_.self)) {
            advance_.note_answer(previous, arrival, now);
        }
        return;
    }
    if (!is_asked(enquiry, now)) {
        return;
    }
    if (enquiry.kind == Enquiry::Kind::poll) {
        beacons_owed_ = std::max(beacons_owed_, 1);
    } else if (follows() && !advance_.on_time()) {
        if (std::holds_alternative<Lineage>(enquiry.asked) && volunteers()) {
            advance_.demand();
        }
    } else if (!enquiry_) {
        const Enquiry answer{Enquiry::Kind::ranging_answer, enquiry.asked, enquiry.requester};
        const int number = previous.after(TimingAdvance::answer_delay).number;
        enquiry_ = {TimingAdvance::answer_timing(previous, arrival), beacon_for(answer, plan_.bandwidth, number)};
    }
}

bool Synchroniser::is_asked(const Enquiry& enquiry, Instant now) const {
    if (!advertises(now)) {
        return false;
    }
    if (const auto* lineage = std::get_if<Lineage>(&enquiry.asked)) {
        return *lineage == Lineage{own_.source, own_.hops};
    }
    return enquiry.kind == Enquiry::Kind::ranging_request && depth_of(own_) <= std::get<Depth>(enquiry.asked);
}

}  // namespace talkaround::radio
