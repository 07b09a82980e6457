#pragma once

#include "field.hpp"

// Trials of sensing and of collisions on a Field of either fidelity.

namespace talkaround::radio {

/// The format of the reservation MAC's requests.
inline constexpr DataFormat request_format{.prbs = {0, 2}, .mcs = 4, .destination = 255};

/// A radio that reaches radio 0 with this SNR on each of so many blocks. Like any that answers, it has listened.
inline RadioIndex add_at(Field& field, Db snr, int prbs, Seconds late = {}, double frequency = 0) {
    const RadioIndex radio = field.add_misaligned(distance_for(snr, prbs), late, frequency);
    field.radio(radio).sense(field.now++, {});
    return radio;
}

/// Radios from 1 on each send theirs, and radio 0 senses the subframe.
inline Sensed exchange(Field& field, const std::vector<Transmission>& sent, const Sensing& sensing) {
    for (RadioIndex sender = 1; sender <= sent.size(); ++sender) {
        field.send(sender, sent[sender - 1]);
    }
    Sensed sensed = field.radio(0).sense(field.now, sensing).value();
    field.now += 7;
    return sensed;
}

/// The share of trials in which the first of the transmissions, a signal, is found.
inline double signal_rate(Field& field, int trials, const std::vector<Transmission>& sent) {
    const Signal signal = std::get<Signal>(sent.at(0));
    return failure_rate(trials, [&] {
        return std::ranges::count(exchange(field, sent, {.signals = {signal.prb, 1}}).signals, signal) == 0;
    });
}

/// In rising order.
inline std::vector<float> levels_of(Field& field, int trials, const std::vector<Transmission>& sent, PrbRange range) {
    std::vector<float> levels(trials);
    std::ranges::generate(levels, [&] { return exchange(field, sent, {.levels = {&range, 1}}).levels.at(0); });
    std::ranges::sort(levels);
    return levels;
}

inline DataTransmission any_data(Field& field, const DataFormat& format) {
    return {format, random_block(format, field.random)};
}

/// Shares of the trials.
struct Outcomes {
    double decoded = 0;
    double collided = 0;
};

/// Every radio from 1 on sends a request of its own, to `destination`.
inline Outcomes request_outcomes(Field& field, int trials, std::uint8_t destination = request_format.destination) {
    DataFormat format = request_format;
    format.destination = destination;
    const DataCandidate candidate{0, request_format};
    Outcomes counts;
    for (int trial = 0; trial < trials; ++trial, field.now += 7) {
        for (RadioIndex sender = 1; sender < field.site.size(); ++sender) {
            field.send(sender, any_data(field, format));
        }
        const Reception reception = field.radio(0).receive(field.now, {.data = {&candidate, 1}});
        counts.decoded += static_cast<double>(reception.data.size());
        counts.collided += static_cast<double>(reception.collided.size());
    }
    return {counts.decoded / trials, counts.collided / trials};
}

}  // namespace talkaround::radio
