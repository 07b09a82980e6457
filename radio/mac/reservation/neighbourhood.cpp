#include "radio/mac/reservation/neighbourhood.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio {
namespace {

// BEACONs and synchronisation's ranging take the subframe in turn.
constexpr Subframe beacon_period = 2 * sync_period;
constexpr Subframe shortest_interval = 2000;
constexpr int intervals_of_silence = 4;

// Longer than the pauses of a conversation.
constexpr Duration use_lasts = 60s;

// A beacon's SNR at about 2.2 and 2.7 km, a little inside the reach of a large block and of a usual one.
constexpr float large_block_snr = 3.5F;
constexpr float usual_block_snr = 1.7F;

}  // namespace

bool Neighbourhood::is_beacon(Subframe subframe) const {
    return context_.timebase.beat_of(subframe - frame_length).number % 2 == 0;
}

// However many radios there are, about one of them sends in each BEACON subframe.
Subframe Neighbourhood::interval() const {
    return std::max(shortest_interval, std::ssize(neighbours_) * beacon_period);
}

void Neighbourhood::receive(Subframe subframe, Instant now) {
    if (!next_beacon_) {
        next_beacon_ = subframe + context_.random.below(shortest_interval);
    }
    if (!is_beacon(subframe)) {
        return;
    }
    const Search search{.blind = context_.plan.control_search(ControlKind::beacon)};
    for (const DecodedData& decoded : context_.phy.receive(subframe, search).data) {
        if (const auto presence = decode_presence(decoded.block)) {
            note({presence->source, now, strength_of(decoded, subframe)});
        }
    }
}

// One that was hard to decode for another in the same channel is not therefore far away.
float Neighbourhood::strength_of(const DecodedData& decoded, Subframe subframe) const {
    if (decoded.snr >= large_block_snr) {
        return decoded.snr;
    }
    const PrbRange prbs = context_.plan.control_format(ControlKind::beacon, decoded.process).prbs;
    const float level = context_.sense.level_of(prbs, subframe);
    return level > 2 * (1 + decoded.snr) ? level : decoded.snr;
}

void Neighbourhood::note(const Neighbour& neighbour) {
    if (Neighbour* const known = find_or_admit(neighbour)) {
        known->heard = neighbour.heard;
        known->snr = neighbour.snr;
    }
}

void Neighbourhood::note_use(std::span<const IncomingFrame> frames, Instant now) {
    for (const IncomingFrame& frame : frames) {
        if (Neighbour* const known = find_or_admit({.id = frame.source, .heard = now})) {
            known->used = now;
        }
    }
}

Neighbourhood::Neighbour* Neighbourhood::find_or_admit(const Neighbour& neighbour) {
    const auto place = [&] { return std::ranges::lower_bound(neighbours_, neighbour.id, {}, &Neighbour::id); };
    if (const auto known = place(); known != neighbours_.end() && known->id == neighbour.id) {
        return &*known;
    }
    if (neighbour.id == context_.self) {
        return nullptr;
    }
    if (neighbours_.size() == most_neighbours) {
        const auto in_use = [&](const Neighbour& one) { return one.used > neighbour.heard - use_lasts; };
        const auto evicted = std::ranges::min_element(
            neighbours_, {}, [&](const Neighbour& one) { return std::pair{in_use(one), one.heard}; });
        if (in_use(*evicted)) {
            return nullptr;
        }
        neighbours_.erase(evicted);
    }
    ++context_.counts.reservation.neighbours_found;
    return &*neighbours_.insert(place(), neighbour);
}

BlockSize Neighbourhood::largest_block(Address destination) const {
    float weakest = large_block_snr;
    for (const Neighbour& neighbour : neighbours_) {
        if (destination.kind == Address::Kind::group || destination.id == neighbour.id) {
            weakest = std::min(weakest, neighbour.snr.value_or(weakest));
        }
    }
    return weakest >= large_block_snr   ? BlockSize::large
           : weakest >= usual_block_snr ? BlockSize::usual
                                        : BlockSize::small;
}

bool Neighbourhood::may_send(Subframe subframe) const {
    return next_beacon_ && subframe >= *next_beacon_;
}

void Neighbourhood::commit(Subframe subframe, Instant now) {
    if (!is_beacon(subframe)) {
        return;
    }
    const Instant oldest = now - intervals_of_silence * std::chrono::milliseconds{interval()};
    std::erase_if(neighbours_, [&](const Neighbour& one) { return std::max(one.heard, one.used) < oldest; });
    next_beacon_ = subframe + interval() / 2 + context_.random.below(interval());
    const Presence presence{.source = context_.self, .lineage = context_.timebase.lineage()};
    const int channel = context_.random.below(context_.plan.control_channels());
    context_.transmit(subframe,
                      DataTransmission{context_.plan.control_format(ControlKind::beacon, channel), encode(presence)});
}

}  // namespace talkaround::radio
