#pragma once

#include <optional>

#include "core/basic/decibels.hpp"
#include "core/basic/random.hpp"
#include "radio/sync/timebase.hpp"

namespace talkaround::radio {

/// Takes the delay of the path out of a radio's timing. A radio that is on time with the root of its timing is on time
/// with every neighbour that is, whichever way each one's timing came. It finds how late it is by ranging: see
/// docs/design/synchronisation.md.
class TimingAdvance {
public:
    /// Ranging and polls use this subframe of the odd periods, which the reservation frame leaves free.
    static constexpr Subframe ranging_offset = sync_period / 2;

    /// Periods from a ranging request to its answer.
    static constexpr int answer_delay = 2;

    static constexpr bool is_request_period(int number) { return number % (2 * answer_delay) == 1; }

    /// The ranging subframe of a period.
    static Timing ranging_subframe(const Beat& period) { return period.timing.after(ranging_offset); }

    /// When to answer a request that arrived at `arrival` in the period `own`: as early as the request was late. The
    /// path's delay then cancels, so the answers of all radios that are on time with each other arrive together.
    static Timing answer_timing(const Beat& own, Seconds arrival);

    explicit TimingAdvance(Random random) : random_(random) {}

    /// A followed beacon has arrived `lag` after the start of the radio's own subframe. Gives how long before that
    /// beacon the subframe should start.
    Seconds note_beacon(Seconds lag, Db snr, Instant now);

    /// The radio has moved its subframes later by `step`.
    void note_steering(Seconds step);

    /// The radio has another timing or another root, so what was measured no longer holds.
    void forget(Instant now);

    /// Another radio needs this one to be on time, so it ranges even if it is near those whom it follows.
    void demand() { demanded_ = true; }

    enum class Request : std::uint8_t {
        none,
        to_followed,  ///< To the senders of the beacons that the radio follows.
        to_peers,     ///< Those do not answer, so to any radio that cannot have been ranged by this one.
    };

    /// Which ranging request to send in this request period. It is taken to be sent.
    Request request(const Beat& own, Instant now);

    /// An answer to this radio has arrived at `arrival` in the period `own`. Ignored unless one is due then.
    void note_answer(const Beat& own, Seconds arrival, Instant now);

    /// By how much later the radio has still to move its subframes, by the last answer.
    Seconds correction() const { return correction_; }
    void note_correction(Seconds step);

    /// Whether it has had an answer, and has not since asked in vain for long.
    bool ranged() const { return ranged_; }

    /// Whether it is ranged and has made its correction, and so may answer others.
    bool on_time() const;

private:
    Random random_;
    Seconds advance_{};
    Seconds lag_{};  ///< Of the last followed beacon, against the radio's present timing.
    Seconds correction_{};
    bool ranged_ = false;
    bool demanded_ = false;
    int unanswered_ = 0;
    Instant near_until_ = Instant::min();    ///< The sender was loud enough to be too near for its delay to matter.
    Instant fresh_until_ = Instant::min();   ///< The last answer needs no renewing before this.
    Instant next_request_ = Instant::min();  ///< The earliest.
    Duration gap_{};                         ///< Between requests, on average.
    std::optional<Timing> expected_;         ///< When the answer would arrive if this radio were on time.
};

}  // namespace talkaround::radio
