#include "radio/mac/reservation/frame.hpp"

#include <algorithm>

#include "core/basic/random.hpp"

namespace talkaround::radio {
namespace {

constexpr std::array<int, block_sizes.size()> data_mcs{8, 9, 15};
constexpr int control_mcs = 4;
constexpr int control_prbs = 2;
constexpr std::uint8_t control_destination = 255;

// The pool subframe only seeds the scrambling and the reference signal, which so tell the sizes and the kinds apart.
constexpr auto data_codings = [] {
    std::array<std::array<BlindSearch::Coding, block_sizes.size()>, repeats_per_block> codings{};
    for (int repeat = 0; repeat < repeats_per_block; ++repeat) {
        for (int size = 0; size < std::ssize(block_sizes); ++size) {
            codings.at(repeat).at(size) = {data_mcs.at(size), repeat + size * repeats_per_block, repeat};
        }
    }
    return codings;
}();
constexpr std::array<BlindSearch::Coding, 3> control_codings{{{control_mcs, 0}, {control_mcs, 1}, {control_mcs, 2}}};

// An ACK channel has two blocks for protection and one for complaints.
constexpr int ack_prbs = lane_prbs / 2;
constexpr int complaint_prb = 2;

constexpr bool leaves_time_to_answer(int slot) {
    return ack_delays.at(slot) >= repeats_per_block - 1 + answer_gap &&
           ack_delays.at(slot) + answer_gap <= frame_length;
}

static_assert(leaves_time_to_answer(0) && leaves_time_to_answer(1) && leaves_time_to_answer(2));
static_assert(first_request_offset + request_subframes - 1 + answer_gap <= response_offset);
static_assert(response_offset + answer_gap <= slot_offsets.back());
static_assert(round_end_offset == slot_offsets[1] + repeats_per_block);

}  // namespace

std::optional<Holding> Holding::within(const ChannelSet& channels) {
    const ChannelSet lanes = whole_lanes(channels);
    const bool whole = lanes.any();
    const ChannelSet& choices = whole ? lanes : channels;
    for (int index = 0; index < std::ssize(choices); ++index) {
        if (choices[index]) {
            return Holding{{index}, whole};
        }
    }
    return std::nullopt;
}

std::optional<Holding> Holding::chosen_by(Layer2Id sender, const ChannelSet& channels) {
    const ChannelSet lanes = whole_lanes(channels);
    ChannelSet rest = lanes.any() ? lanes : channels;
    const std::size_t choices = std::max<std::size_t>(rest.count() / (lanes.any() ? 2 : 1), 1);
    for (std::size_t skip = Random(static_cast<std::uint64_t>(sender)).below(choices); skip > 0; --skip) {
        rest &= ~within(rest).value_or(Holding{}).channels();
    }
    return within(rest);
}

ChannelSet Holding::channels() const {
    return ChannelSet{whole ? 0b11U : 0b01U} << channel.index;
}

ChannelSet channels_in_slot(int slot) {
    static const ChannelSet in_first_slot = [] {
        ChannelSet channels;
        for (std::size_t first = 0; first < channels.size(); first += channels_per_subchannel) {
            channels.set(first).set(first + 1);
        }
        return channels;
    }();
    return in_first_slot << 2 * static_cast<std::size_t>(slot);
}

ChannelSet whole_lanes(const ChannelSet& channels) {
    static const ChannelSet first_halves = [] {
        ChannelSet even;
        for (std::size_t first = 0; first < even.size(); first += 2) {
            even.set(first);
        }
        return even;
    }();
    const ChannelSet whole = channels & channels >> 1 & first_halves;
    return whole | whole << 1;
}

ChannelSet FramePlan::channels() const {
    return ~(~ChannelSet{} << static_cast<std::size_t>(subchannels()) * channels_per_subchannel);
}

DataFormat FramePlan::data_format(int subchannel, std::uint8_t destination, BlockSize size, int repeat) const {
    return data_codings.at(repeat).at(static_cast<std::size_t>(size)).on(prbs_of(subchannel), destination);
}

BlindSearch FramePlan::data_search(std::span<const std::uint8_t> destinations, int repeat) const {
    return {.first_place = prbs_of(0),
            .stride = lane_prbs,
            .places = subchannels(),
            .destinations = destinations,
            .codings = data_codings.at(repeat),
            .first_process = first_data_process};
}

std::size_t FramePlan::block_bytes(BlockSize size) {
    return transport_block_bytes(data_mcs.at(static_cast<std::size_t>(size)), lane_prbs);
}

Signal FramePlan::signal_for(AckSignal ack) const {
    using enum AckSignal::Kind;
    const int first = prbs_of(ack.channel.subchannel()).first + ack.channel.half() * ack_prbs;
    return {first + (ack.protects() ? ack.lot : complaint_prb), ack.kind == protect_whole || ack.kind == yield ? 1 : 0};
}

AckSignal FramePlan::read_signal(Signal signal, int slot) const {
    using enum AckSignal::Kind;
    const int prb = signal.prb - pool_.first;
    const DataChannel channel = DataChannel::at(prb / lane_prbs, slot, prb / ack_prbs % 2);
    if (prb % ack_prbs == complaint_prb) {
        return {channel, signal.code == 1 ? yield : trouble};
    }
    return {channel, signal.code == 1 ? protect_whole : protect, prb % ack_prbs};
}

int FramePlan::control_channels() const {
    return std::min(pool_.count / control_prbs / request_subframes * request_subframes, first_data_process);
}

DataFormat FramePlan::control_format(ControlKind kind, int channel) const {
    return control_codings.at(static_cast<std::size_t>(kind))
        .on({pool_.first + channel * control_prbs, control_prbs}, control_destination);
}

BlindSearch FramePlan::control_search(ControlKind kind, int first, int step) const {
    return {.first_place = control_format(kind, first).prbs,
            .stride = step * control_prbs,
            .places = (control_channels() - first + step - 1) / step,
            .destinations = {&control_destination, 1},
            .codings = {&control_codings.at(static_cast<std::size_t>(kind)), 1}};
}

bool FramePlan::is_control(const DataFormat& format) {
    return format.prbs.count == control_prbs && format.destination == control_destination;
}

}  // namespace talkaround::radio
