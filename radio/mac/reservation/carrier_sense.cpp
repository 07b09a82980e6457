#include "radio/mac/reservation/carrier_sense.hpp"

#include <algorithm>

#include "core/basic/random.hpp"

namespace talkaround::radio {
namespace {

// Against the noise: a sender 3 dB under it, and one that no block would fail for being too weak.
constexpr float busy_level = 1.5F;
constexpr float loud_level = 4;

// Against the mean level of all the lanes. Fading can lift a sender's leakage this far, by sparing it and not the
// signal.
constexpr float most_leaked = 0.05F;

constexpr int frames_remembered = 2;
static_assert(frames_remembered * frame_length < Sensing::memory);

}  // namespace

AckTable CarrierSense::acks(Subframe now) const {
    using enum AckSignal::Kind;
    AckTable table;
    for (int slot = 0; slot < slot_count; ++slot) {
        const Subframe latest = last_before(now, ack_offsets.at(slot));
        ChannelSet unknown = channels_in_slot(slot);
        for (Subframe subframe = latest - (frames_remembered - 1) * frame_length; subframe <= latest;
             subframe += frame_length) {
            const auto heard = signals(subframe, plan_.data_prbs());
            unknown = heard ? ChannelSet{} : unknown;
            for (const AckSignal& ack : heard.value_or(std::vector<AckSignal>{})) {
                const int partner = ack.channel.partner().index;
                table.busy[ack.channel.index] = table.busy[ack.channel.index] || ack.kind != yield;
                table.busy[partner] = table.busy[partner] || ack.kind == protect_whole;
                table.spare[partner] = ack.protects() ? ack.kind == protect_whole : table.spare[partner];
            }
        }
        table.unknown |= unknown;
    }
    return table;
}

std::optional<std::vector<AckSignal>> CarrierSense::signals(Subframe subframe, PrbRange prbs) const {
    const auto sensed = sense(subframe, {.signals = prbs});
    const auto slot = slot_acknowledged_at(offset_in_frame(subframe));
    if (!sensed || !slot) {
        return std::nullopt;
    }
    std::vector<AckSignal> acks;
    for (const Signal signal : sensed->signals) {
        acks.push_back(plan_.read_signal(signal, *slot));
    }
    return acks;
}

ChannelSet CarrierSense::busy_data(const ChannelSet& asked, Subframe now) const {
    Energy energy;
    for (int slot = 0; slot < slot_count; ++slot) {
        for (int repeat = 0; repeat < repeats_per_block; ++repeat) {
            measure(asked & ~energy.sure, slot, repeat, now, energy);
        }
    }
    return energy.sure | (energy.faint.any() ? energy.faint & acks(now).busy : ChannelSet{});
}

void CarrierSense::measure(const ChannelSet& asked, int slot, int repeat, Subframe now, Energy& energy) const {
    std::vector<DataChannel> channels;
    std::vector<PrbRange> ranges;
    for (int subchannel = 0; subchannel < plan_.subchannels(); ++subchannel) {
        if (const auto channel = DataChannel::at(subchannel, slot, repeat / 2); asked[channel.index]) {
            channels.push_back(channel);
            ranges.push_back(plan_.prbs_of(subchannel));
        }
    }
    if (channels.empty()) {
        return;
    }
    ranges.push_back(plan_.data_prbs());
    const auto sensed = sense(last_before(now, slot_offsets.at(slot) + repeat), {.levels = ranges});
    for (std::size_t place = 0; sensed && place < channels.size(); ++place) {
        if (const float level = sensed->levels[place]; level >= busy_level) {
            (level >= most_leaked * sensed->levels.back() ? energy.sure : energy.faint).set(channels[place].index);
        }
    }
}

bool CarrierSense::is_loud(DataChannel channel, Subframe start) const {
    return level_of(plan_.prbs_of(channel.subchannel()), start + channel.first_repeat()) >= loud_level;
}

float CarrierSense::level_of(PrbRange prbs, Subframe subframe) const {
    const auto sensed = sense(subframe, {.levels = {&prbs, 1}});
    return sensed ? sensed->levels.front() : 0;
}

bool CarrierSense::hears(Signal signal, Subframe subframe) const {
    const auto sensed = sense(subframe, {.signals = {signal.prb, 1}});
    return sensed && std::ranges::count(sensed->signals, signal) > 0;
}

std::optional<Seconds> CarrierSense::delay_of(Probe probe, Subframe subframe) const {
    const auto sensed = sense(subframe, {.probe = probe});
    return sensed ? sensed->probe_delay : std::nullopt;
}

int CarrierSense::lot_for(Layer2Id sender, Subframe ack) const {
    const int number = timebase_.beat_of(ack - ack % sync_period).number;
    return Random(static_cast<std::uint64_t>(sender)).fork(number).fork(ack % sync_period).below(2);
}

// Before subframe 0 the radio may not have been on.
std::optional<Sensed> CarrierSense::sense(Subframe subframe, const Sensing& sensing) const {
    return subframe >= 0 && timebase_.exists(subframe) ? phy_.sense(subframe, sensing) : std::nullopt;
}

}  // namespace talkaround::radio
