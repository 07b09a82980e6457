#pragma once

#include <array>
#include <bitset>
#include <optional>

#include "core/basic/frame.hpp"
#include "radio/phy/phy.hpp"

// Where the reservation MAC's channels lie in its 20 ms frame: see docs/design/reservation.md.

namespace talkaround::radio {

inline constexpr int frame_length = 20;

/// What ends with subframe n can be answered in n + 6 at the earliest: one to hear it, one to wake and the lead.
inline constexpr int answer_gap = 2 + transmit_lead;

inline constexpr int first_request_offset = 1;
inline constexpr int request_subframes = 3;
inline constexpr int response_offset = 9;

/// A slot is four DATA subframes in a row, with an ACK subframe of its own.
inline constexpr int slot_count = 3;
inline constexpr std::array<int, slot_count> slot_offsets{4, 10, 15};
inline constexpr std::array<int, slot_count> ack_delays{10, 9, 13};  ///< From the start of the slot.
inline constexpr auto ack_offsets = [] {
    std::array<int, slot_count> offsets{};
    for (int slot = 0; slot < slot_count; ++slot) {
        offsets.at(slot) = (slot_offsets.at(slot) + ack_delays.at(slot)) % frame_length;
    }
    return offsets;
}();

/// Links that are granted in one frame send their first blocks in the round that ends here in the next.
inline constexpr int round_end_offset = 14;

static_assert(frame_length == piece_spacing && repeats_per_block == parts_per_piece);

constexpr int offset_in_frame(Subframe subframe) {
    const auto rest = static_cast<int>(subframe % frame_length);
    return rest < 0 ? rest + frame_length : rest;
}

/// The last subframe at this offset that is before `subframe`.
constexpr Subframe last_before(Subframe subframe, int offset) {
    return subframe - 1 - offset_in_frame(subframe - 1 - offset);
}

using SlotsByOffset = std::array<std::optional<int>, frame_length>;

constexpr SlotsByOffset slots_from(const std::array<int, slot_count>& offsets, int length) {
    SlotsByOffset slots{};
    for (int slot = 0; slot < slot_count; ++slot) {
        std::fill_n(slots.begin() + offsets.at(slot), length, std::optional{slot});
    }
    return slots;
}

inline constexpr SlotsByOffset data_slots = slots_from(slot_offsets, repeats_per_block);
inline constexpr SlotsByOffset acknowledged_slots = slots_from(ack_offsets, 1);

constexpr std::optional<int> slot_at(int offset) {
    return data_slots.at(offset);
}

constexpr std::optional<int> slot_acknowledged_at(int offset) {
    return acknowledged_slots.at(offset);
}

inline constexpr int lane_prbs = 6;
inline constexpr int channels_per_subchannel = 2 * slot_count;

/// A DATA channel, and so its ACK channel: half of a lane, which is one slot of one subchannel.
struct DataChannel {
    int index = 0;

    static constexpr DataChannel at(int subchannel, int slot, int half) {
        return {subchannel * channels_per_subchannel + 2 * slot + half};
    }

    constexpr int subchannel() const { return index / channels_per_subchannel; }
    constexpr int slot() const { return index / 2 % slot_count; }
    constexpr int half() const { return index % 2; }
    constexpr DataChannel partner() const { return {index + 1 - 2 * half()}; }

    /// Of a block's four transmissions, it has this one and the next.
    constexpr int first_repeat() const { return 2 * half(); }

    friend constexpr bool operator==(DataChannel, DataChannel) = default;
};

using ChannelSet = std::bitset<prb_count(Bandwidth::mhz_20) / lane_prbs * channels_per_subchannel>;

/// What one link holds: a channel, or both of a lane.
struct Holding {
    DataChannel channel;  ///< The first, if it is the whole lane.
    bool whole = false;

    /// The first lane that `channels` has whole, or else its first channel.
    static std::optional<Holding> within(const ChannelSet& channels);

    /// The same, counting from a place of the sender's own, so that two senders seldom make the same choice.
    static std::optional<Holding> chosen_by(Layer2Id sender, const ChannelSet& channels);

    ChannelSet channels() const;
    int slot() const { return channel.slot(); }

    friend bool operator==(Holding, Holding) = default;
};

constexpr Holding first_lane(int slot) {
    return {DataChannel::at(0, slot, 0), true};
}

ChannelSet channels_in_slot(int slot);

/// Those of `channels` whose partners are there too.
ChannelSet whole_lanes(const ChannelSet& channels);

/// What receivers send on an ACK channel.
struct AckSignal {
    enum class Kind : std::uint8_t {
        protect,        ///< The channel is in use. To a unicast sender, also that its block was decoded.
        protect_whole,  ///< The same for both channels of the lane.
        trouble,        ///< The block was not decoded.
        yield,          ///< A Yield-Request has asked for this channel.
    };

    DataChannel channel;
    Kind kind = Kind::protect;
    int lot = 0;  ///< 0 or 1: which of two blocks a protection goes on.

    bool protects() const { return kind == Kind::protect || kind == Kind::protect_whole; }
};

/// A sender chooses for each block between reach and room.
enum class BlockSize : std::uint8_t { small, usual, large };

inline constexpr std::array block_sizes{BlockSize::small, BlockSize::usual, BlockSize::large};

enum class ControlKind : std::uint8_t { request, response, beacon };

/// The frame on one carrier, or on a group's share of it.
class FramePlan {
public:
    /// Every LREQ, LRSP and BEACON is one block of this size.
    static constexpr std::size_t control_bytes = 15;

    /// At least six blocks.
    explicit FramePlan(PrbRange pool) : pool_(pool) {}

    int subchannels() const { return pool_.count / lane_prbs; }
    ChannelSet channels() const;
    PrbRange prbs_of(int subchannel) const { return {pool_.first + subchannel * lane_prbs, lane_prbs}; }
    PrbRange data_prbs() const { return {pool_.first, subchannels() * lane_prbs}; }

    DataFormat data_format(int subchannel, std::uint8_t destination, BlockSize size, int repeat) const;
    static std::size_t block_bytes(BlockSize size);

    /// Every subchannel and size for each of these destinations.
    BlindSearch data_search(std::span<const std::uint8_t> destinations, int repeat) const;

    /// A long link sends on one block near the middle of its lane.
    int long_prb(int subchannel) const { return prbs_of(subchannel).first + 2; }
    int subchannel_at(int prb) const { return (prb - pool_.first) / lane_prbs; }
    LongSearch long_search(std::span<const std::uint8_t> destinations) const {
        return {long_prb(0), lane_prbs, subchannels(), destinations};
    }

    Signal signal_for(AckSignal ack) const;
    AckSignal read_signal(Signal signal, int slot) const;

    /// There are as many LRSP and BEACON channels as LREQ channels, each on the blocks of its number.
    int control_channels() const;
    DataFormat control_format(ControlKind kind, int channel) const;
    static bool is_control(const DataFormat& format);

    /// Process n is channel `first + n * step`.
    BlindSearch control_search(ControlKind kind, int first = 0, int step = 1) const;

    static constexpr int request_offset(int channel) { return first_request_offset + channel % request_subframes; }
    Signal reject_code(int channel) const { return {control_format(ControlKind::response, channel).prbs.first}; }

    /// The other three signals on an LRSP channel's two blocks each advise the requester to take one slot.
    Signal advice_code(int channel, int slot) const {
        return {reject_code(channel).prb + (slot + 1) / Signal::codes, (slot + 1) % Signal::codes};
    }

    /// The answer to a link notice that wants a receipt: the advice to stay in the slot that it holds.
    Signal receipt_code(int channel, Holding holding) const { return advice_code(channel, holding.slot()); }

    /// Soft buffers from this number on are free for DATA.
    static constexpr int first_data_process = 24;

private:
    PrbRange pool_;
};

}  // namespace talkaround::radio
