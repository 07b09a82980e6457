#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "radio/lan/datagram.hpp"
#include "radio/link.hpp"

namespace talkaround::radio::lan {

/// When each frame and each repeat leaves, and when a frame counts as aired.
class Outbox {
public:
    /// Of low priority, and as many again of the rest.
    static constexpr std::size_t most_frames = 256;
    static constexpr std::int64_t low_priority_bit_rate = 2'000'000;

    /// What the link is like just now.
    struct Conditions {
        Duration spread{};
        bool lossy = false;

        /// From a robust frame's first copy to its being aired.
        Duration latency() const;
    };

    /// Gives false if the frame is too large or there is no room.
    bool add(Layer2Id source, OutgoingFrame frame, Instant now);
    void withdraw(Ticket ticket);

    /// The copies to send now, the most pressing first.
    std::vector<CarriedFrame> take_due(Instant now, Conditions conditions, std::vector<FrameProgress>& progress);

    /// Gives up everything, and gives the frames that were not aired.
    std::vector<OutgoingFrame> abandon();

    Instant next_deadline() const;

private:
    struct Entry {
        Layer2Id source{};
        OutgoingFrame frame;
        std::uint32_t number = 0;
        Instant next_copy;
        Instant airs = never;
        int sent = 0;
        int close_copies = 1;  ///< Those that go before it is aired.
        bool aired = false;
    };

    Instant due(const Entry& entry) const;
    void schedule_after_copy(Entry& entry, Instant now, Conditions conditions);

    std::vector<Entry> entries_;  ///< By priority, then by age.
    std::uint32_t next_number_ = 0;
    Instant paced_until_;
};

}  // namespace talkaround::radio::lan
