#include "radio/sync/procedure/timing_advance.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio {
namespace {

// More than a source's own step of 2 us between beacons, and than noise or echoes move a measurement.
constexpr Seconds least_path_change{2.5e-6};

// A beacon's SNR at about 500 m over open ground. A delay of that length is well inside the cyclic prefix.
constexpr Db near_snr{27};
constexpr Seconds near_delay{2e-6};

// A vehicle at 30 m/s changes the delay by 2 us in this time.
constexpr Duration answer_life = 20s;

// Requests of different radios collide, so the gaps between them grow and are partly random.
constexpr Duration shortest_gap = 300ms;
constexpr Duration longest_gap = 8s;

// After so many requests in vain a radio no longer trusts its clock, and goes by the beacons again.
constexpr int most_unanswered = 8;

}  // namespace

Timing TimingAdvance::answer_timing(const Beat& own, Seconds arrival) {
    Timing answer = ranging_subframe(own.after(answer_delay));
    answer.start -= arrival - ranging_subframe(own).start;
    return answer;
}

Seconds TimingAdvance::note_beacon(Seconds lag, Db snr, Instant now) {
    const bool near = snr >= near_snr;
    const Seconds change = lag - std::exchange(lag_, lag);
    if (abs(change) > least_path_change) {
        near_until_ = Instant::min();
    }
    if (near) {
        near_until_ = now + answer_life;
    }
    if (ranged_) {
        // The radio goes by its own clock and the answers, because the beacon's sender may itself be late or moving.
        const Seconds delay = lag - correction_;
        if (abs(delay - advance_) > least_path_change) {
            fresh_until_ = near_until_ = Instant::min();
        }
        if (near && abs(delay) < near_delay) {
            advance_ = {};
            return correction_;
        }
        if (delay >= earliest_arrival && delay <= latest_arrival) {
            return lag;
        }
        forget(now);
        advance_ = {};
    } else if (near) {
        advance_ = {};
    } else if (abs(change) > least_path_change) {
        // A clock does not jump, so the beacon has come from another sender, by another path. The timing stays.
        advance_ = std::clamp<Seconds>(advance_ + change, 0s, latest_arrival);
    }
    return advance_;
}

void TimingAdvance::note_steering(Seconds step) {
    lag_ -= step;
}

void TimingAdvance::forget(Instant now) {
    if (ranged_) {
        advance_ = std::clamp<Seconds>(lag_, 0s, latest_arrival);
    }
    ranged_ = false;
    correction_ = {};
    unanswered_ = 0;
    fresh_until_ = Instant::min();
    gap_ = shortest_gap;
    next_request_ = now + Duration{random_.below(2 * gap_.count())};
    expected_.reset();
}

TimingAdvance::Request TimingAdvance::request(const Beat& own, Instant now) {
    if (now < fresh_until_ || now < next_request_ || (now < near_until_ && !demanded_)) {
        return Request::none;
    }
    if (ranged_ && unanswered_ == most_unanswered) {
        forget(now);
    }
    demanded_ = false;
    gap_ = std::clamp(gap_ * 5 / 4, shortest_gap, longest_gap);
    next_request_ = now + gap_ / 2 + Duration{random_.below(gap_.count())};
    expected_ = ranging_subframe(own.after(answer_delay));
    // A followed beacon may come from the edge of its range, or from a radio that is deaf or not yet on time.
    return ++unanswered_ % 2 == 0 ? Request::to_peers : Request::to_followed;
}

void TimingAdvance::note_answer(const Beat& own, Seconds arrival, Instant now) {
    if (!expected_ || abs(arrival - expected_->start) > Beat::period) {
        return;
    }
    // The answer is early by twice the time by which this radio was late when it asked.
    correction_ = (arrival + expected_->start) / 2 - ranging_subframe(own).start;
    advance_ = lag_ - correction_;
    // Answers that only confirm the timing are asked for less and less often.
    if (abs(correction_) > least_path_change) {
        gap_ = shortest_gap;
    }
    ranged_ = true;
    unanswered_ = 0;
    fresh_until_ = now + answer_life / 2 + Duration{random_.below(answer_life.count() / 2)};
    expected_.reset();
}

void TimingAdvance::note_correction(Seconds step) {
    correction_ -= step;
    note_steering(step);
}

bool TimingAdvance::on_time() const {
    return ranged_ && abs(correction_) < 1us;
}

}  // namespace talkaround::radio
