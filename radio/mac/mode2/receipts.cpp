#include "radio/mac/mode2/receipts.hpp"

#include <algorithm>

#include "core/basic/random.hpp"
#include "radio/link.hpp"
#include "radio/mac/mode2/assignments.hpp"

namespace talkaround::radio {

// Nothing in a period without one. The signal is drawn from the sender's id, afresh for each period.
std::optional<Mode2Receipts::Chance> Mode2Receipts::chance_for(Layer2Id sender, const Sci& sci,
                                                               Subframe subframe) const {
    const Subframe period = subframe - offset_in_period(subframe);
    const int number = timebase_.beat_of(period).number;
    const TrpMask mask = trp_mask(sci.trp).value_or(0);
    if ((number + static_cast<int>(sender)) % 2 != 0 || mask == 0 || !is_voice(entitlement_of(sci).priority)) {
        return std::nullopt;
    }
    int offset = pools_.data.last;
    while ((mask & pools_.trp_bit(offset)) == 0) {
        --offset;
    }
    Random draw = Random(static_cast<std::uint64_t>(sender)).fork(number);
    return Chance{period + offset, {sci.prbs.first + draw.below(sci.prbs.count), draw.below(Signal::codes)}};
}

void Mode2Receipts::confirm(Layer2Id sender, Address destination, Subframe until) {
    std::erase_if(played_, [&](const Played& one) {
        return (one.sender == sender && one.destination == destination) || one.until < until - confirmation_span / 1ms;
    });
    played_.push_back({sender, destination, until});
}

void Mode2Receipts::note_block(Layer2Id sender, Address destination, const Sci& sci, Subframe subframe) {
    const bool is_played = std::ranges::any_of(played_, [&](const Played& one) {
        return one.sender == sender && one.destination == destination && one.until >= subframe;
    });
    const auto chance = is_played ? chance_for(sender, sci, subframe) : std::nullopt;
    if (chance && chance->subframe > subframe + transmit_lead + 1 &&
        std::ranges::count(due_, chance->subframe, &Chance::subframe) == 0) {
        due_.push_back(*chance);
    }
}

std::optional<Subframe> Mode2Receipts::next_due() const {
    return due_.empty() ? std::nullopt : std::optional{std::ranges::min(due_, {}, &Chance::subframe).subframe};
}

bool Mode2Receipts::commit(Subframe subframe, bool in_time) {
    const auto chance = std::ranges::find(due_, subframe, &Chance::subframe);
    const bool sends = in_time && chance != due_.end();
    if (sends) {
        phy_.transmit(subframe, chance->signal);
    }
    std::erase_if(due_, [&](const Chance& one) { return one.subframe <= subframe; });
    return sends;
}

bool Mode2Receipts::listens_in(Subframe subframe, Layer2Id self, Address destination, const Sci& sci) {
    const auto chance = chance_for(self, sci, subframe);
    if (!chance || chance->subframe != subframe) {
        return false;
    }
    awaited_.push_back({*chance, sci.prbs, destination});
    return true;
}

// On a full carrier another stream's listeners may answer in the same place, and draw our signal one time in twelve.
// So a receipt does not count straight after a chance at which only they were heard.
void Mode2Receipts::collect(Subframe now, std::vector<Address>& receipts) {
    std::erase_if(awaited_, [&](const Awaited& awaited) {
        const auto& [subframe, signal] = awaited.chance;
        if (subframe >= now) {
            return false;
        }
        if (const auto sensed =
                now - subframe < Sensing::memory ? phy_.sense(subframe, {.signals = awaited.prbs}) : std::nullopt) {
            const bool answered = std::ranges::count(sensed->signals, signal) > 0;
            if (answered && !only_strangers_answered_) {
                receipts.push_back(awaited.destination);
            }
            missed_ = answered ? 0 : missed_ + 1;
            only_strangers_answered_ = !answered && !sensed->signals.empty();
        }
        return true;
    });
}

}  // namespace talkaround::radio
