#pragma once

#include <bitset>
#include <optional>
#include <vector>

#include "core/basic/frame.hpp"
#include "radio/mac/mode2/pools.hpp"

namespace talkaround::radio {

/// Mode 2 leaves the SCI's timing-advance field unused. Its low seven bits carry a number that a sender draws for
/// each stream, so that listeners can follow a stream from period to period and two senders can break a tie.
inline constexpr int stream_tags = 128;

constexpr int stream_tag(const Sci& sci) {
    return sci.timing_advance % stream_tags;
}

/// A stream's claim against others, in the field's other four bits: three of priority, then the pre-emption mark.
struct Entitlement {
    PacketPriority priority = PacketPriority::voice;
    bool preempts = false;

    constexpr bool outranks(Entitlement other) const {
        return preempts != other.preempts ? preempts : priority < other.priority;
    }
};

constexpr Entitlement entitlement_of(const Sci& sci) {
    const int bits = sci.timing_advance / stream_tags;
    return {static_cast<PacketPriority>(bits % packet_priority_count), bits >= packet_priority_count};
}

constexpr std::uint16_t timing_advance_for(int tag, Entitlement entitlement) {
    const int bits = static_cast<int>(entitlement.priority) + (entitlement.preempts ? packet_priority_count : 0);
    return static_cast<std::uint16_t>(bits * stream_tags + tag);
}

/// Another radio's use of the data pool.
struct Assignment {
    Sci sci;
    TrpMask mask = 0;
    float snr = 0;
    Period confirmed = 0;        ///< The last period with its SCI or one of its blocks.
    std::optional<int> process;  ///< Set if it may be for us, and so is being received.
};

/// The assignments that this radio has decoded. Senders keep their data resources from period to period, so an
/// assignment is held for a while after its last SCI: a missed SCI then costs no speech.
class Assignments {
public:
    static constexpr Period held_for = 3;
    /// On a full carrier many SCIs are missed, and one that pre-empts must be obeyed all the same.
    static constexpr Period preemption_held_for = 10;
    static constexpr std::size_t capacity = 256;
    static constexpr std::size_t processes = 16;

    void want(std::bitset<256> destinations) { wanted_ = destinations; }
    void add(const DecodedControl& decoded, Period period);

    /// A block of this process was decoded; gives its assignment.
    const Assignment* confirm(int process, Period period);

    void forget_stale(Period period);

    const std::vector<Assignment>& all() const { return assignments_; }

private:
    std::optional<int> claim_process();

    std::bitset<256> wanted_;
    std::vector<Assignment> assignments_;
};

}  // namespace talkaround::radio
