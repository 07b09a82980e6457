#pragma once

#include <deque>
#include <vector>

#include "radio/mac/reservation/context.hpp"
#include "radio/mac/reservation/messages.hpp"

namespace talkaround::radio {

/// The BEACON channels and SRS2: who is in reach, and by how much to send early so as to be on time with the source.
class Neighbourhood {
public:
    struct Neighbour {
        Layer2Id id{};
        Instant heard;
        std::optional<float> snr;  ///< Of its last BEACON in the frame.
        std::optional<Lineage> lineage;
    };

    explicit Neighbourhood(MacContext& context) : context_(context) {}

    /// The first subframe of a frame that does not start with SRS1.
    static constexpr bool owns(Subframe subframe) { return subframe % sync_period == frame_length; }

    void receive(Subframe subframe, Instant now);

    bool may_send(Subframe subframe) const;
    void commit(Subframe subframe, Instant now);

    void note(const Neighbour& neighbour);

    /// The largest DATA block that all the neighbours whose beacons are heard would decode, or for a unit that one.
    BlockSize largest_block(Address destination) const;

private:
    static constexpr std::size_t most_neighbours = 256;
    static constexpr std::size_t most_errands = 4;

    /// A timing request, ours or another's.
    struct Errand {
        Layer2Id other{};
        int code = 0;
        Subframe probe = 0;
    };

    bool is_beacon(Subframe subframe) const;
    Subframe interval() const;
    float strength_of(const DecodedData& decoded, Subframe subframe) const;
    void hear(const Presence& presence, Subframe subframe);
    std::optional<Layer2Id> reference() const;

    MacContext& context_;
    std::vector<Neighbour> neighbours_;  ///< By id.
    std::optional<Subframe> next_beacon_;
    std::optional<Errand> asked_;
    std::vector<Errand> to_measure_;
    std::deque<Presence> answers_;
};

}  // namespace talkaround::radio
