#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "core/basic/frame.hpp"
#include "radio/mac/mode2/pools.hpp"
#include "radio/sync/timebase.hpp"

namespace talkaround::radio {

/// How a Mode 2 talker learns that it is heard. In every second period it leaves out the last transmission of its
/// stream and listens. Those who are playing its speech send one signal there, on the stream's own blocks. Their
/// signals add up, so the cost is the same for any number of them, and it takes nothing from other streams.
class Mode2Receipts {
public:
    /// All three outlive it.
    Mode2Receipts(const Pools& pools, Phy& phy, const Timebase& timebase)
        : pools_(pools), phy_(phy), timebase_(timebase) {}

    // The listener's side.

    /// See Link::confirm.
    void confirm(Layer2Id sender, Address destination, Subframe until);

    /// A block of this stream has been decoded in `subframe`.
    void note_block(Layer2Id sender, Address destination, const Sci& sci, Subframe subframe);

    /// The next subframe in which a receipt is to be sent.
    std::optional<Subframe> next_due() const;

    /// Sends the receipt that is due in this subframe, if there is one, and drops those that are overdue.
    /// Gives whether it has sent one.
    bool commit(Subframe subframe, bool in_time);

    // The talker's side.

    /// Whether a stream must leave this subframe free. If so, it is listened to later.
    bool listens_in(Subframe subframe, Layer2Id self, Address destination, const Sci& sci);

    /// Appends the destinations whose receipts have come by the start of subframe `now`.
    void collect(Subframe now, std::vector<Address>& receipts);

    /// Whether two receipts in a row have been missed since this last said so.
    bool take_silence() { return missed_ >= 2 && std::exchange(missed_, 0) > 0; }

private:
    struct Chance {
        Subframe subframe = 0;
        Signal signal;
    };

    struct Played {
        Layer2Id sender{};
        Address destination;
        Subframe until = 0;
    };

    struct Awaited {
        Chance chance;
        PrbRange prbs;
        Address destination;
    };

    std::optional<Chance> chance_for(Layer2Id sender, const Sci& sci, Subframe subframe) const;

    const Pools& pools_;
    Phy& phy_;
    const Timebase& timebase_;
    std::vector<Played> played_;
    std::vector<Chance> due_;
    std::vector<Awaited> awaited_;
    int missed_ = 0;
    bool only_strangers_answered_ = false;  ///< At the last chance.
};

}  // namespace talkaround::radio
