#include "radio/sim/model_medium.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/basic/overloaded.hpp"
#include "radio/phy/numerology.hpp"

namespace talkaround::radio {
namespace {

using Emission = ModelMedium::Emission;

// Of the power that a late echo loses, the share that disturbs it. Fitted: the rest spreads beyond its allocation or
// falls on few of its points.
constexpr double late_interference = 0.5;

// A burst that a receiver can follow leaves within these times of the start of its subframe.
constexpr Seconds followed_lead = longest_path - earliest_arrival + 2us;
constexpr Seconds followed_lag = latest_long_arrival + 2us;

Emission emission_of(const ModelMedium::Burst& burst, const Transmission& transmission) {
    Emission emission{burst, {}, 0, transmission};
    const auto digest = [&](std::uint64_t value) { emission.content = Random(emission.content ^ value).next(); };
    std::visit(Overloaded{
                   [&](const ControlTransmission& control) {
                       emission.prbs = {control.prb, 1};
                       const Sci& sci = control.sci;
                       for (const int field : {sci.prbs.first, sci.prbs.count, sci.trp, sci.mcs,
                                               int{sci.timing_advance}, int{sci.destination}}) {
                           digest(field);
                       }
                   },
                   [&](const DataTransmission& data) {
                       emission.prbs = data.format.prbs;
                       for (ByteReader reader(data.block); !reader.rest().empty();) {
                           digest(reader.number<std::uint64_t>(std::min(reader.rest().size(), sizeof(std::uint64_t))));
                       }
                   },
                   [&](Signal signal) { emission.prbs = {signal.prb, 1}; },
                   [&](const LongTransmission& sent) { emission.prbs = {sent.prb, 1}; },
               },
               transmission);
    return emission;
}

// A receiver draws a straight line through the two reference symbols, and misses the channel's curvature. Under the
// classical spectrum that is 3/32 (w t)^4 (x^2 - 1)^2 at x times their distance t from the middle. Leakage between
// subcarriers adds (w T)^2 / 24 for symbols of length T.
double tracking_error(const Fading& fading) {
    constexpr double half_a_slot = 0.25e-3;  // s
    constexpr double mean_parabola = 1.35;   // Of (x^2 - 1)^2 over the data symbols.
    constexpr double harmful_share = 0.5;    // Fitted: the error gathers in the outer symbols, which count for less.
    const double angular = 2 * std::numbers::pi * fading.doppler();
    return harmful_share * 3 / 32 * std::pow(angular * half_a_slot, 4) * mean_parabola +
           std::pow(angular / subcarrier_spacing, 2) / 24;
}

// The curves are measured on a flat channel. Echoes take more terms to estimate, each with its share of the noise.
double dispersion_cost(const Fading& fading, Bandwidth bandwidth) {
    constexpr double cost_per_symbol_of_spread = 11;  // Fitted to IqPhy on EVA and ETU.
    return 1 + cost_per_symbol_of_spread * fading.delay_spread() / static_cast<double>(fft_size(bandwidth));
}

// What combining two antennas leaves of `noise`, which is the thermal noise of 1 and interference. It halves the first,
// but each channel is estimated at one antenna's SNR, which costs more with few pilots or many echoes. Of interference
// it removes only what fades apart at the antennas. The constants are fitted to IqPhy.
double left_by_combining(double noise, PrbRange prbs, double correlation, double dispersion_cost) {
    constexpr double one_block_cost = 1.18;
    constexpr double wider_cost = 1.03;
    constexpr double uncorrelated_share_left = 0.3;
    const double estimation_cost = prbs.count == 1 ? one_block_cost : wider_cost * dispersion_cost;
    return estimation_cost / 2 + (noise - 1) * std::lerp(uncorrelated_share_left, 1, correlation);
}

// The receiver's window follows the sender. An echo later than the cyclic prefix fills only a part of it.
double useful_share(const Fading& fading, Bandwidth bandwidth) {
    const auto prefix = static_cast<double>(cyclic_prefix_size(bandwidth, 1));
    double useful = 1;
    for (const Fading::Tap& tap : fading.taps()) {
        const double excess = std::max(static_cast<double>(tap.delay) - prefix, 0.0);
        const double inside = 1 - excess / static_cast<double>(fft_size(bandwidth));
        useful -= tap.power * (1 - inside * inside);
    }
    return useful;
}

}  // namespace

ModelMedium::ModelMedium(Bandwidth bandwidth, const Site& site, Random random, Conditions conditions)
    : bandwidth_(bandwidth),
      site_(site),
      impairments_(conditions, bandwidth, random),
      luck_(random.fork("luck")),
      sensing_luck_(random.fork("sensing")),
      full_power_((transmit_power - noise_power(prb_width)).ratio()),
      leakage_(transmit_error.ratio() * prb_width / static_cast<double>(sample_rate(bandwidth))),
      weakest_(negligible.ratio() / full_power_),
      tracking_error_(tracking_error(impairments_.fading())),
      dispersion_cost_(dispersion_cost(impairments_.fading(), bandwidth)),
      useful_share_(useful_share(impairments_.fading(), bandwidth)),
      occupancy_(prb_count(bandwidth)) {}

// Every PSCCH has one reference signal, and a PSSCH's follows from its destination and subframe (TS 36.211 9.8).
bool ModelMedium::share_reference_signal(const Arrival& one, const Arrival& other) {
    const Emission& first = *one.emission;
    const Emission& second = *other.emission;
    if (first.prbs != second.prbs || first.transmission.index() != second.transmission.index()) {
        return false;
    }
    if (const auto* sent = std::get_if<LongTransmission>(&first.transmission)) {
        return sent->label == std::get<LongTransmission>(second.transmission).label;
    }
    const auto* data = std::get_if<DataTransmission>(&first.transmission);
    if (data == nullptr) {
        return true;
    }
    // The channel estimator takes a sender this near for an echo, and one further off for noise.
    constexpr Seconds widest_spread = 9us;
    const DataFormat& format = std::get<DataTransmission>(second.transmission).format;
    return data->format.destination == format.destination && data->format.pool_subframe == format.pool_subframe &&
           abs(one.misalignment.time - other.misalignment.time) <= widest_spread;
}

ModelMedium::Burst ModelMedium::burst_of(RadioIndex sender, const Timing& timing) const {
    const Oscillator& oscillator = site_.oscillator(sender);
    const Seconds start = oscillator.host_time(timing.start);
    return {sender, start, oscillator.carrier_offset() + timing.frequency, burst_index(start)};
}

void ModelMedium::send(RadioIndex sender, const Timing& timing, const Transmission& transmission) {
    emissions_.add(site_.position(sender), emission_of(burst_of(sender, timing), transmission));
}

void ModelMedium::send(RadioIndex sender, const Timing& timing, const Beacon& beacon) {
    beacons_.add(site_.position(sender), {burst_of(sender, timing), beacon});
}

void ModelMedium::cancel_future(RadioIndex sender) {
    emissions_.cancel(sender, heard_until_);
    beacons_.cancel(sender, heard_until_);
}

std::span<const Emission> ModelMedium::on_the_air(RadioIndex receiver, const Timing& timing) {
    heard_until_ = std::max(heard_until_, site_.oscillator(receiver).host_time(timing.start) + burst_length);
    return committed_to(receiver, timing, timing);
}

std::span<const Emission> ModelMedium::committed_to(RadioIndex receiver, const Timing& first,
                                                    const Timing& last) const {
    const Oscillator& oscillator = site_.oscillator(receiver);
    return emissions_.around(site_.position(receiver))
        .between(oscillator.host_time(first.start) - followed_lead, oscillator.host_time(last.start) + followed_lag);
}

std::span<const ModelMedium::Arrival> ModelMedium::listen(RadioIndex receiver, const Timing& timing) {
    const Oscillator& oscillator = site_.oscillator(receiver);
    receiver_ = receiver;
    start_ = oscillator.host_time(timing.start);
    arrivals_.clear();
    responses_.clear();
    strays_.clear();
    skewed_.clear();
    leaks_.clear();
    std::ranges::fill(occupancy_, 0);
    floor_ = 1;
    const double frequency = oscillator.carrier_offset() + timing.frequency;
    heard_until_ = std::max(heard_until_, start_ + burst_length);
    for (const Emission& emission :
         emissions_.around(site_.position(receiver)).between(start_ - longest_lead, start_ + burst_length)) {
        if (const auto reached = reach(emission, receiver)) {
            const Misalignment misalignment{reached->arrival - start_, emission.frequency - frequency};
            if (misalignment.followed() || (misalignment.followed_at_long_range() &&
                                            std::holds_alternative<LongTransmission>(emission.transmission))) {
                add_followed(emission, *reached, misalignment);
            } else {
                add_interferer(emission, Band::of(emission.prbs), *reached, misalignment);
            }
        }
    }
    for (const BeaconEmission& beacon :
         beacons_.around(site_.position(receiver)).between(start_ - longest_lead, start_ + burst_length)) {
        if (const auto reached = reach(beacon, receiver)) {
            add_interferer(beacon, Band::of_beacons(bandwidth_), *reached,
                           {reached->arrival - start_, beacon.frequency - frequency});
        }
    }
    return arrivals_;
}

void ModelMedium::add_followed(const Emission& emission, const Reach& reach, const Misalignment& misalignment) {
    const PrbRange prbs = emission.prbs;
    const double unfaded = reach.power * (1.0 / prbs.count);
    Arrival arrival{.emission = &emission,
                    .unfaded = unfaded,
                    .power = unfaded,
                    .first_response = responses_.size(),
                    .misalignment = misalignment};
    double leaked = reach.power * leakage_;
    if (const Fading& fading = impairments_.fading(); fading.fades()) {
        const auto gains = fading.channel(emission.sender, receiver_, emission.start + 500us, antennas(receiver_));
        arrival.power = 0;
        for (int prb = prbs.first; prb < prbs.end(); ++prb) {
            responses_.push_back(unfaded * fading.response(gains, prb));
            occupancy_[prb] += responses_.back();
            arrival.power += responses_.back() / prbs.count;
        }
        leaks_.push_back({leaked, gains});
        leaked *= arrival.power / unfaded;
    } else {
        for (int prb = prbs.first; prb < prbs.end(); ++prb) {
            occupancy_[prb] += unfaded;
        }
    }
    floor_ += leaked;
    if (const double missed = misalignment.outside_the_sensing_window(); missed > 0) {
        skewed_.push_back({Band::of(prbs), arrival.power, missed});
    }
    if (!impairments_.lost(emission.sender, receiver_, emission.index)) {
        arrivals_.push_back(arrival);
    }
}

void ModelMedium::add_interferer(const Burst& burst, Band band, const Reach& reach, const Misalignment& misalignment) {
    const double overlap = misalignment.overlap();
    if (overlap == 0) {
        return;
    }
    const double density = reach.power * (static_cast<double>(subcarriers_per_prb) / band.count);  // On a whole block.
    const auto spread = [&](auto response) {
        const PrbRange prbs = band.prbs();
        double sum = 0;
        for (int prb = prbs.first; prb < prbs.end(); ++prb) {
            const double share = Band::of({prb, 1}).count_under(band) * (1.0 / subcarriers_per_prb) * response(prb);
            occupancy_[prb] += overlap * density * share;
            sum += share;
        }
        return sum * density;
    };
    double total = 0;
    if (const Fading& fading = impairments_.fading(); fading.fades()) {
        const auto gains = fading.channel(burst.sender, receiver_, burst.start + 500us, antennas(receiver_));
        total = spread([&](int prb) { return fading.response(gains, prb); });
        leaks_.push_back({overlap * reach.power * leakage_, gains});
    } else {
        total = spread([](int /*prb*/) { return 1.0; });
    }
    floor_ += overlap * total * leakage_;
    if (!misalignment.followed()) {
        strays_.push_back({band, misalignment.sidelobes_seen() * total * subcarriers_per_prb / band.count});
    }
}

ModelMedium::Disturbance ModelMedium::disturbance(const Arrival& wanted) const {
    const PrbRange prbs = wanted.emission->prbs;
    // The receiver takes interference for white over its allocation.
    double others = -wanted.power;
    for (int prb = prbs.first; prb < prbs.end(); ++prb) {
        others += occupancy_[prb] / prbs.count;
    }
    double clash = others > floor_ * negligible.ratio() ? clashing_power(wanted) : 0;
    const double useful = useful_share_;
    double noise = floor_ + std::max(others - clash, 0.0) + late_interference * (1 - useful) * wanted.power;
    for (const Stray& stray : strays_) {
        noise += stray.power * sidelobe_power(stray.band, Band::of(prbs));
    }

    if (antennas(receiver_) > 1) {
        noise = left_by_combining(noise, prbs, fading().correlation(), dispersion_cost_);
        constexpr double uncorrelated_clash_left = 0.75;  // Fitted: a rival is in the estimate, and so is combined too.
        clash *= std::lerp(uncorrelated_clash_left, 1, fading().correlation());
    }

    double signal = useful * wanted.power;
    if (impairments_.fading().fades()) {
        // One block has too few pilots to tell echoes apart, and is estimated as if flat.
        noise *= prbs.count > 1 ? dispersion_cost_ : 1;
        noise += tracking_error_ * wanted.unfaded;
        // SC-FDMA spreads each symbol over all its blocks, so their MMSE errors average.
        double error = 0;
        for (const double power : std::span(responses_).subspan(wanted.first_response, prbs.count)) {
            error += 1 / (1 + useful * power / (noise + clash)) / prbs.count;
        }
        signal = (1 / error - 1) * (noise + clash);
    }
    signal = std::max(signal, negligible.ratio());
    return {.noise = noise / signal, .clash = clash / signal};
}

// Further senders on the same reference signal add up to something more like noise.
double ModelMedium::clashing_power(const Arrival& wanted) const {
    double power = 0;
    for (const Arrival& other : arrivals_) {
        if (&other != &wanted && share_reference_signal(other, wanted)) {
            power = std::max(power, other.power);
        }
    }
    return power;
}

double ModelMedium::luck(const Arrival& arrival) const {
    constexpr double least = 0x1.0p-53;
    const Emission& emission = *arrival.emission;
    return std::max(luck_.fork(emission.sender).fork(receiver_).fork(emission.index).uniform(), least);
}

std::size_t ModelMedium::emissions_held() const {
    return emissions_.size() + beacons_.size();
}

}  // namespace talkaround::radio
