#pragma once

#include <span>
#include <vector>

#include "radio/link.hpp"
#include "radio/mac/mode2/announcer.hpp"
#include "radio/mac/mode2/receipts.hpp"
#include "radio/mac/mode2/sharing.hpp"
#include "radio/mac/progress.hpp"
#include "radio/mac/rate.hpp"

namespace talkaround::radio {

/// The sending half of the Mode 2 MAC. It keeps a stream for each destination that has traffic: the same data
/// resource in every period, announced on a control resource drawn afresh. Bulk has a stream of its own, as wide as
/// each period allows.
class Mode2Transmitter {
public:
    /// `rates` and `receipts` outlive it.
    Mode2Transmitter(const Pools& pools, Sharing sharing, Layer2Id source, Phy& phy, const RateChooser& rates,
                     Mode2Receipts& receipts, Random random);

    void send(OutgoingFrame frame, Instant now);
    void withdraw(Ticket ticket);

    bool idle() const {
        return queue_.empty() && bulk_queue_.empty() && streams_.empty() && !bulk_ && recent_voice_.empty();
    }

    /// Whether there may be something to commit for this offset in the period.
    bool needs(int offset) const;

    /// Decides what goes out in `subframe`, which is at least `transmit_lead` ahead. Nothing does if a receipt has
    /// `taken` it.
    void commit(Subframe subframe, bool taken, std::span<const Assignment> others, Instant now);

    /// Appends what has become of frames by the start of subframe `now`.
    void report(Subframe now, std::vector<FrameProgress>& progress);

    /// The subframe at whose start report() next has something to say.
    Subframe next_report() const { return std::min(progress_.next_report(queue_), progress_.next_report(bulk_queue_)); }

    LinkCounters counters() const { return {.blocks_sent = blocks_sent_, .frames_dropped = progress_.dropped()}; }

private:
    /// More would leave the radio deaf for most of the time.
    static constexpr std::size_t most_streams = 2;
    static constexpr std::size_t most_control_resources = 2;

    struct Stream {
        Address destination;
        DataResource home;
        Sci sci;  ///< This period's: `home`, or `home` widened.
        Period periods = 0;
        bool changed = true;
        Bytes block;  ///< The one being repeated; empty if there was nothing to send.
    };

    struct RecentVoice {
        std::size_t room = 0;
        Entitlement entitlement;
    };

    void plan_period(Period period, Instant now, std::span<const Assignment> others);
    void choose_streams();
    Entitlement entitlement_for(Address destination) const;
    void place(Stream& stream, std::span<const Assignment> all);
    bool should_move(const Stream& stream, Entitlement own, std::span<const Assignment> others);
    void plan_bulk(Period period, Instant now, std::span<const Assignment> others);
    void commit_data(Stream& stream, SendQueue& queue, Subframe subframe, bool taken,
                     std::span<const Assignment> others);
    TrpMask subframes_in_use(const Stream* except = nullptr) const;

    Pools pools_;
    SharingRules sharing_;
    Layer2Id source_;
    Phy& phy_;
    const RateChooser& rates_;
    Mode2Receipts& receipts_;
    Random random_;
    SendQueue queue_;
    SendQueue bulk_queue_;
    std::map<Address, RecentVoice> recent_voice_;  ///< What has been handed over since the last plan.
    std::vector<Stream> streams_;
    std::optional<Stream> bulk_;
    Announcer announcer_{pools_};
    ProgressReporter progress_;
    Subframe committed_period_end_ = 0;
    std::uint64_t blocks_sent_ = 0;
};

}  // namespace talkaround::radio
