#pragma once

#include <optional>
#include <span>
#include <vector>

#include "radio/phy/phy.hpp"
#include "radio/sim/districts.hpp"
#include "radio/sim/impairments.hpp"
#include "radio/sim/overlap.hpp"

namespace talkaround::radio {

/// The air without waveforms: who sends what and when, and how strong it is on each resource block of a receiver. It
/// has the loopback medium's link budget. A radio gives and gets timings by its own oscillator on the site, and looks
/// at most 62 ms behind the newest transmission. A medium and its radios belong to one thread.
class ModelMedium {
public:
    /// What every kind of burst has. It outlasts its sender's oscillator, so it is in true time and frequency.
    struct Burst {
        RadioIndex sender = 0;
        Seconds start{};
        double frequency = 0;    ///< Hz above the nominal carrier.
        std::int64_t index = 0;  ///< See burst_index().
    };

    struct Emission : Burst {
        PrbRange prbs;
        std::uint64_t content = 0;  ///< Equal for the repeats of one block, or the two transmissions of one SCI.
        Transmission transmission;
    };

    /// Powers are on one resource block, in units of its thermal noise, and are the mean over the antennas.
    struct Arrival {
        const Emission* emission = nullptr;
        double unfaded = 0;
        double power = 0;                ///< The mean over its blocks, as faded.
        std::size_t first_response = 0;  ///< Where the medium keeps the faded power of each of its blocks.
        Misalignment misalignment;
    };

    /// Ratios to the wanted signal's power, after combining and equalisation.
    struct Disturbance {
        double noise = 0;  ///< Thermal noise, leakage, interference and the signal's own echoes.
        double clash = 0;  ///< The strongest other sender with the same reference signal, which misleads the receiver.
    };

    /// One beacon at one time, from all the radios that send it.
    struct BeaconArrival {
        Beacon beacon;
        Timing timing;
        Disturbance disturbance;  ///< The clash is from senders of the same id with another MIB.
        double rivals = 0;        ///< The share of the noise that is from other ids on the same timing.
        Random luck;              ///< A hash of seed, strongest sender, receiver and burst.
    };

    /// The site outlives the medium.
    ModelMedium(Bandwidth bandwidth, const Site& site, Random random, Conditions conditions = {});

    Bandwidth bandwidth() const { return bandwidth_; }

    const Fading& fading() const { return impairments_.fading(); }

    int antennas(RadioIndex radio) const { return site_.antennas(radio); }

    void send(RadioIndex sender, const Timing& timing, const Transmission& transmission);
    void send(RadioIndex sender, const Timing& timing, const Beacon& beacon);

    /// Drops what the sender has committed to start after everything that any radio has listened to.
    void cancel_future(RadioIndex sender);

    /// All that is sent in a receiver's district in time to be followed, whether or not it reaches it, with no work for
    /// any path. Valid until the next send.
    std::span<const Emission> on_the_air(RadioIndex receiver, const Timing& timing);

    /// The same for a run of subframes. It does not count as listening.
    std::span<const Emission> committed_to(RadioIndex receiver, const Timing& first, const Timing& last) const;

    /// What reaches a receiver near enough to this timing to be followed, and is not lost. Half duplex is left to the
    /// caller. Valid until the next send or listen.
    std::span<const Arrival> listen(RadioIndex receiver, const Timing& timing);

    /// The beacons that arrive at one antenna between two times with more than `least_sinr`, the same whatever the
    /// span. Valid until the next call.
    std::span<const BeaconArrival> listen_for_beacons(RadioIndex receiver, Seconds from, Seconds until, Db least_sinr,
                                                      Branch branch = Branch::first);

    /// For one of the arrivals of the last listen().
    Disturbance disturbance(const Arrival& wanted) const;

    /// A receiver's luck with one of those arrivals, in (0, 1): a hash of seed, sender, receiver and burst.
    double luck(const Arrival& arrival) const;

    /// The SNR of one of those arrivals' reference signal, to which all that share it add.
    double reference_snr(const Arrival& wanted) const;

    /// All the power on each of these blocks in the last listen(), with the noise.
    double power_on(PrbRange prbs) const { return floor_ + sent_on(prbs); }

    /// What followed senders add to that in a window that does not move to fit them.
    double spill_on(PrbRange prbs) const;

    /// See Sensed::levels and Sensed::floor.
    double level_on(PrbRange prbs) const;
    double floor() const { return floor_; }

    /// A hash of seed, and of the receiver and the subframe of the last listen().
    Random sensing_luck() const;

    /// How many transmissions are kept for receivers to come.
    std::size_t emissions_held() const;

private:
    struct BeaconEmission : Burst {
        Beacon beacon;
    };

    /// A burst at a receiver.
    struct Reach {
        double power = 0;  ///< Of the whole burst before fading, in units of one block's noise.
        Seconds arrival{};
    };

    /// A burst that is not orthogonal to the subframe.
    struct Stray {
        Band band;
        double power = 0;  ///< On one of its blocks, as far as its sidelobes count.
    };

    /// A followed burst that does not fit the window in which signals are sensed.
    struct Skewed {
        Band band;
        double power = 0;   ///< On one of its blocks.
        double missed = 0;  ///< The share of each symbol.
    };

    /// A burst's error floor in fading.
    struct Leak {
        double power = 0;  ///< On one block, before fading.
        Fading::Channel gains;
    };

    /// One sender's beacon at a receiver.
    struct Copy {
        const BeaconEmission* emission = nullptr;
        Seconds arrival{};
        double power = 0;  ///< The mean over its blocks, as faded.
        bool lost = false;
    };

    /// The copies of one beacon within a symbol's length.
    struct Source {
        Copy leader;  ///< The strongest that is not lost.
        double power = 0;
    };

    static bool share_reference_signal(const Arrival& one, const Arrival& other);

    Burst burst_of(RadioIndex sender, const Timing& timing) const;

    /// Nothing for the receiver's own, and for what is blocked or negligible.
    std::optional<Reach> reach(const Burst& burst, RadioIndex receiver) const {
        const double distance = site_.distance(burst.sender, receiver);
        const double gain = path_gain(distance) * site_.hindrance(burst.sender, receiver);
        if (gain < weakest_ || burst.sender == receiver || site_.blocked(burst.sender, receiver)) {
            return std::nullopt;
        }
        return Reach{full_power_ * gain, burst.start + Seconds{distance * (1 / speed_of_light)}};
    }

    /// The mean power gain of these blocks in the middle of the burst, at the antenna that listens for beacons.
    double fade(const Burst& burst, RadioIndex receiver, PrbRange prbs) const;

    void add_followed(const Emission& emission, const Reach& reach, const Misalignment& misalignment);
    void add_interferer(const Burst& burst, Band band, const Reach& reach, const Misalignment& misalignment);
    double clashing_power(const Arrival& wanted) const;
    double sent_on(PrbRange prbs) const;

    void gather_copies(RadioIndex receiver, Seconds from, Seconds until);
    void add_to_source(const Copy& copy);
    std::optional<BeaconArrival> join(const Source& source, RadioIndex receiver, double least_sinr) const;
    double traffic_under(const Copy& leader, RadioIndex receiver) const;

    Bandwidth bandwidth_;
    const Site& site_;
    Impairments impairments_;
    Random luck_;
    Random sensing_luck_;
    double full_power_;  ///< Of a transmitter, in units of one block's noise.
    double leakage_;     ///< The share of a burst's power that its error floor puts on each block.
    double weakest_;
    double tracking_error_;   ///< The share of a signal's mean power that its Doppler spread turns into noise.
    double dispersion_cost_;  ///< The factor by which having to estimate echoes raises a receiver's noise.
    double useful_share_;     ///< Of a signal's power, what its echoes leave inside the receiver's window.
    Districts<Emission> emissions_;
    Districts<BeaconEmission> beacons_;
    Seconds heard_until_ = Seconds::min();

    // Of the last listen().
    RadioIndex receiver_ = 0;
    Seconds start_{};
    std::vector<Stray> strays_;
    std::vector<Skewed> skewed_;
    std::vector<Leak> leaks_;
    std::vector<Arrival> arrivals_;
    std::vector<double> responses_;
    std::vector<double> occupancy_;  ///< For each block, the power of all that is sent on it.
    double floor_ = 0;               ///< Thermal noise and leakage, on every block.

    // Of the last listen_for_beacons().
    Branch branch_ = Branch::first;
    std::vector<Copy> copies_;
    std::vector<Source> sources_;
    std::vector<BeaconArrival> beacon_arrivals_;
};

}  // namespace talkaround::radio
