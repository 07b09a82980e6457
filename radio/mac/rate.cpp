#include "radio/mac/rate.hpp"

#include <algorithm>
#include <cmath>

#include "radio/phy/numerology.hpp"

namespace talkaround::radio {
namespace {

// Above Shannon's limit: 2.5 dB for the code and the receiver, and 4 dB for fading and the error of a measurement.
constexpr Db rate_margin{6.5};

constexpr Db caution_step{3};

// One reading may have been spoilt by another sender.
constexpr Db steepest_fall{6};

constexpr Duration signal_memory = 15s;

// Above it, one transmission has hardly any parity.
constexpr int highest_unrepeated_mcs = 18;

double most_bits(Db signal, int prbs, int repeats) {
    constexpr int data_symbols = guard_symbol - std::ssize(dmrs_symbols);
    const double snr = (signal - rate_margin).ratio() * Rate{}.prbs / prbs;
    return std::log2(1 + snr) * static_cast<double>(subcarriers_per_prb) * prbs * data_symbols * repeats;
}

double bits_per_subframe(Rate rate) {
    return 8 * static_cast<double>(transport_block_bytes(rate.mcs, rate.prbs)) / rate.repeats;
}

}  // namespace

Db signal_of(float snr, PrbRange prbs) {
    constexpr float least = 0.01F;
    return Db::from_ratio(static_cast<double>(std::max(snr, least)) * prbs.count / Rate{}.prbs);
}

Rate fastest_rate(Db signal, int widest, int fewest_repeats) {
    Rate best;
    for (int repeats = repeats_per_block; repeats >= fewest_repeats; repeats /= 2) {
        for (int prbs = Rate{}.prbs; prbs <= widest; ++prbs) {
            if (!is_valid_allocation(Bandwidth::mhz_20, {0, prbs}, 0)) {
                continue;
            }
            const double most = most_bits(signal, prbs, repeats) / repeats;
            for (Rate rate{prbs, 0, repeats};
                 rate.mcs <= (repeats == 1 ? highest_unrepeated_mcs : highest_mcs) && bits_per_subframe(rate) <= most;
                 ++rate.mcs) {
                best = bits_per_subframe(rate) > bits_per_subframe(best) ? rate : best;
            }
        }
    }
    return best;
}

void RateChooser::note(std::span<const IncomingFrame> frames, Instant now) {
    for (const IncomingFrame& frame : frames) {
        if (!frame.signal) {
            continue;
        }
        const Heard latest{frame.source, frame.destination, *frame.signal, now};
        const auto known = std::ranges::find_if(heard_, [&](const Heard& one) {
            return one.source == frame.source && one.destination == frame.destination;
        });
        if (known != heard_.end()) {
            const Db least = now - known->at < signal_memory ? known->signal - steepest_fall : latest.signal;
            *known = latest;
            known->signal = std::max(latest.signal, least);
        } else if (heard_.size() < capacity) {
            heard_.push_back(latest);
        } else {
            *std::ranges::min_element(heard_, {}, &Heard::at) = latest;
        }
    }
}

// A relay may have heard its listeners only on other destinations, and then goes by the weakest of all.
Rate RateChooser::choose(const OutgoingFrame& frame, int widest, int fewest_repeats, Instant now) const {
    std::optional<Db> listener;
    std::optional<Db> anybody;
    for (const Heard& one : heard_) {
        if (now - one.at < signal_memory) {
            anybody = std::min(anybody.value_or(one.signal), one.signal);
            if (frame.destination.kind == Address::Kind::unit ? one.source == frame.destination.id
                                                              : one.destination == frame.destination) {
                listener = std::min(listener.value_or(one.signal), one.signal);
            }
        }
    }
    if (!anybody) {
        return {};
    }
    return fastest_rate(listener.value_or(*anybody) - Db{frame.caution * caution_step.value}, widest,
                        std::clamp(2 * frame.caution, fewest_repeats, repeats_per_block));
}

}  // namespace talkaround::radio
