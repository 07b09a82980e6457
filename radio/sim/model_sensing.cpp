#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "radio/sim/model_medium.hpp"

// What a receiver measures on the model medium, short of decoding.

namespace talkaround::radio {

double ModelMedium::sent_on(PrbRange prbs) const {
    double power = 0;
    for (int prb = prbs.first; prb < prbs.end(); ++prb) {
        power += occupancy_[prb];
    }
    power /= prbs.count;
    for (const Stray& stray : strays_) {
        power += stray.power * sidelobe_power(stray.band, Band::of(prbs));
    }
    return power;
}

// A window that misses a share m of each symbol puts 2 sin^2(pi j m) / (pi j)^2 of a subcarrier on the one j away.
double ModelMedium::spill_on(PrbRange prbs) const {
    constexpr double harmful_share = 0.35;  // Fitted: sidelobes gather on the nearest subcarriers, and spare the rest.
    double power = 0;
    for (const Skewed& skewed : skewed_) {
        const double nearby = 2 * skewed.missed * skewed.missed * skewed.band.count;
        power += skewed.power * std::min(nearby, harmful_share * sidelobe_power(skewed.band, Band::of(prbs)));
    }
    return power;
}

// An error floor fades by the blocks that it falls on, and the receiver expects it from those of its burst.
double ModelMedium::level_on(PrbRange prbs) const {
    double floor = fading().fades() ? 1 : floor_;
    for (const Leak& leak : leaks_) {
        for (int prb = prbs.first; prb < prbs.end(); ++prb) {
            floor += leak.power * fading().response(leak.gains, prb) / prbs.count;
        }
    }
    return (floor + sent_on(prbs)) / floor_;
}

// Senders too close in time for the allocation to tell apart add by their phases, and the others by their powers.
double ModelMedium::reference_snr(const Arrival& wanted) const {
    const PrbRange prbs = wanted.emission->prbs;
    const Seconds resolution{0.3 / (prbs.count * prb_width)};
    std::complex<double> together = std::sqrt(wanted.power);
    double apart = 0;
    double sent = wanted.power;
    for (const Arrival& other : arrivals_) {
        if (&other == &wanted || !share_reference_signal(other, wanted)) {
            continue;
        }
        sent += other.power;
        if (abs(other.misalignment.time - wanted.misalignment.time) < resolution) {
            const double turns = sensing_luck().fork("phase").fork(other.emission->sender).uniform();
            together += std::polar(std::sqrt(other.power), 2 * std::numbers::pi * turns);
        } else {
            apart += other.power;
        }
    }
    return (std::norm(together) + apart) / (power_on(prbs) - sent);
}

Random ModelMedium::sensing_luck() const {
    return sensing_luck_.fork(receiver_).fork(burst_index(start_));
}

}  // namespace talkaround::radio
