#pragma once

#include <span>
#include <vector>

#include "radio/mac/reservation/context.hpp"
#include "radio/mac/reservation/messages.hpp"

namespace talkaround::radio {

/// The BEACON channels: who is in reach, and how well.
class Neighbourhood {
public:
    struct Neighbour {
        Layer2Id id{};
        Instant heard;
        std::optional<float> snr;       ///< Of its last BEACON in the frame.
        Instant used = Instant::min();  ///< When it last sent a frame to one of our destinations.
    };

    static constexpr std::size_t most_neighbours = 256;

    explicit Neighbourhood(MacContext& context) : context_(context) {}

    /// The first subframe of a frame that does not start with SRS1.
    static constexpr bool owns(Subframe subframe) { return subframe % sync_period == frame_length; }

    void receive(Subframe subframe, Instant now);

    bool may_send(Subframe subframe) const;
    void commit(Subframe subframe, Instant now);

    /// In a full table it takes the place of the longest silent of those not in use, if there is one.
    void note(const Neighbour& neighbour);

    /// The senders of these frames, which were for us, are in use.
    void note_use(std::span<const IncomingFrame> frames, Instant now);

    /// The largest DATA block that all the neighbours whose beacons are heard would decode, or for a unit that one.
    BlockSize largest_block(Address destination) const;

private:
    bool is_beacon(Subframe subframe) const;
    Subframe interval() const;
    float strength_of(const DecodedData& decoded, Subframe subframe) const;
    Neighbour* find_or_admit(const Neighbour& neighbour);

    MacContext& context_;
    std::vector<Neighbour> neighbours_;  ///< By id.
    std::optional<Subframe> next_beacon_;
};

}  // namespace talkaround::radio
