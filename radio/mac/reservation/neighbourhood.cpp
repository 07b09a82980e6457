#include "radio/mac/reservation/neighbourhood.hpp"

#include <algorithm>
#include <utility>

namespace talkaround::radio {
namespace {

// BEACON and SRS2 take the subframe in turn.
constexpr Subframe beacon_period = 2 * sync_period;
constexpr Subframe shortest_interval = 2000;
constexpr int intervals_of_silence = 4;

// Nearer than about 600 m the delay does not matter, and the answers would only fill the channels.
constexpr float near_snr = 4000;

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
    if (is_beacon(subframe)) {
        const Search search{.blind = context_.plan.control_search(ControlKind::beacon)};
        for (const DecodedData& decoded : context_.phy.receive(subframe, search).data) {
            if (const auto presence = decode_presence(decoded.block)) {
                note({presence->source, now, strength_of(decoded, subframe), presence->lineage});
                hear(*presence, subframe);
            }
        }
        return;
    }
    for (const auto& [other, code, probe] : std::exchange(to_measure_, {})) {
        const auto delay =
            probe == subframe ? context_.sense.delay_of(context_.plan.probe(code), subframe) : std::nullopt;
        if (delay && answers_.size() < most_errands) {
            answers_.push_back({.errand = Presence::Errand::timing_answer,
                                .other = other,
                                .code = code,
                                .delay = std::chrono::round<std::chrono::nanoseconds>(*delay)});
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
    const auto place = std::ranges::lower_bound(neighbours_, neighbour.id, {}, &Neighbour::id);
    if (place != neighbours_.end() && place->id == neighbour.id) {
        *place = neighbour;
    } else if (neighbour.id != context_.self && neighbours_.size() < most_neighbours) {
        neighbours_.insert(place, neighbour);
        ++context_.counts.reservation.neighbours_found;
    }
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

void Neighbourhood::hear(const Presence& presence, Subframe subframe) {
    if (presence.other != context_.self) {
        return;
    }
    if (presence.errand == Presence::Errand::timing_request && to_measure_.size() < most_errands) {
        to_measure_.push_back({presence.source, presence.code, subframe + sync_period});
    } else if (presence.errand == Presence::Errand::timing_answer && asked_ && asked_->other == presence.source &&
               asked_->code == presence.code && subframe - asked_->probe < shortest_interval / 2) {
        // The probe was late by the way there and back, less the advance that it already had.
        const Seconds one_way = (presence.delay + context_.timebase.advance()) / 2;
        context_.timebase.set_advance(std::clamp<Seconds>(one_way, 0s, latest_arrival));
        asked_.reset();
    }
}

bool Neighbourhood::may_send(Subframe subframe) const {
    return (next_beacon_ && subframe >= *next_beacon_) || !answers_.empty() || (asked_ && asked_->probe == subframe);
}

void Neighbourhood::commit(Subframe subframe, Instant now) {
    if (!is_beacon(subframe)) {
        if (asked_ && asked_->probe == subframe) {
            context_.transmit(subframe, context_.plan.probe(asked_->code));
        }
        return;
    }
    Presence presence;
    if (!answers_.empty()) {
        presence = answers_.front();
        answers_.pop_front();
    } else {
        const Instant oldest = now - intervals_of_silence * std::chrono::milliseconds{interval()};
        std::erase_if(neighbours_, [&](const Neighbour& one) { return one.heard < oldest; });
        next_beacon_ = subframe + interval() / 2 + context_.random.below(interval());
        if (const auto other = reference()) {
            asked_ = {*other, context_.random.below(Probe::codes), subframe + sync_period};
            presence = {.errand = Presence::Errand::timing_request, .other = *other, .code = asked_->code};
        }
    }
    presence.source = context_.self;
    presence.lineage = context_.timebase.lineage();
    const int channel = context_.random.below(context_.plan.control_channels());
    context_.transmit(subframe,
                      DataTransmission{context_.plan.control_format(ControlKind::beacon, channel), encode(presence)});
}

// Of the radios that pass our timing on, the loudest is the one that the receiver has locked to.
std::optional<Layer2Id> Neighbourhood::reference() const {
    const auto own = context_.timebase.lineage();
    std::optional<Layer2Id> loudest;
    float best = 0;
    for (const Neighbour& neighbour : neighbours_) {
        const auto& other = neighbour.lineage;
        if (own && other && other->source == own->source && other->hops < own->hops && neighbour.snr > best) {
            loudest = neighbour.id;
            best = neighbour.snr.value_or(0);
        }
    }
    return best < near_snr || context_.timebase.advance() > 2us ? loudest : std::nullopt;
}

}  // namespace talkaround::radio
