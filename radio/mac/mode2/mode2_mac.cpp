#include "radio/mac/mode2/mode2_mac.hpp"

#include <algorithm>

namespace talkaround::radio {

Mode2Mac::Mode2Mac(const Pools& pools, Layer2Id source, Phy& phy, Random random, const Timebase& timebase,
                   Sharing sharing)
    : timebase_(timebase),
      pools_(pools),
      receipts_(pools_, phy, timebase),
      receiver_(pools_, phy, receipts_),
      transmitter_(pools_, sharing, source, phy, rates_, receipts_, random) {}

void Mode2Mac::confirm(Layer2Id sender, Address destination, Instant /*now*/) {
    receipts_.confirm(sender, destination, next_to_receive_ + confirmation_span / 1ms);
}

void Mode2Mac::advance(Instant now, LinkOutput& output) {
    if (!timebase_.running()) {
        return;
    }
    const Subframe current = timebase_.subframe_at(now);
    const std::size_t known = output.frames.size();
    for (; next_to_receive_ < current; ++next_to_receive_) {
        if (timebase_.exists(next_to_receive_)) {
            receiver_.receive(next_to_receive_, output.frames);
        }
    }
    rates_.note(std::span{output.frames}.subspan(known), now);
    receipts_.collect(current, output.receipts);
    commit(current, now);
    transmitter_.report(current, output.progress);
}

void Mode2Mac::commit(Subframe current, Instant now) {
    // Subframes that passed while there was nothing to send are gone.
    for (next_to_commit_ = std::max(next_to_commit_, current + transmit_lead);; ++next_to_commit_) {
        const Duration lead = timebase_.start_of(next_to_commit_) - now;
        if (lead > commit_horizon) {
            return;
        }
        const bool in_time = lead >= std::chrono::milliseconds{transmit_lead} && timebase_.exists(next_to_commit_);
        const bool taken = receipts_.commit(next_to_commit_, in_time);
        if (in_time && transmitter_.needs(offset_in_period(next_to_commit_))) {
            transmitter_.commit(next_to_commit_, taken, receiver_.assignments(), now);
        }
    }
}

Instant Mode2Mac::next_deadline() const {
    if (!timebase_.running()) {
        return never;
    }
    Subframe receive = next_to_receive_;
    while (!receiver_.is_urgent(offset_in_period(receive))) {
        ++receive;
    }
    Instant wake = timebase_.start_of(std::min(receive + 1, transmitter_.next_report()));
    if (const auto receipt = receipts_.next_due()) {
        wake = std::min(wake, timebase_.start_of(*receipt) - commit_horizon);
    }
    for (Subframe commit = next_to_commit_; !transmitter_.idle() && commit <= receive + period_length; ++commit) {
        if (transmitter_.needs(offset_in_period(commit))) {
            return std::min(wake, timebase_.start_of(commit) - commit_horizon);
        }
    }
    return wake;
}

LinkTiming Mode2Mac::timing() const {
    constexpr Duration period = std::chrono::milliseconds{period_length};
    // At worst a frame just misses the commitment of one period's first SCI, and is aired at the end of the next.
    return {.turn = period, .latency = 2 * period + std::chrono::milliseconds{transmit_lead}, .jitter = period};
}

LinkCounters Mode2Mac::counters() const {
    return receiver_.counters() += transmitter_.counters();
}

}  // namespace talkaround::radio
