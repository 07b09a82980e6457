#include "radio/sim/model/model_phy.hpp"

#include <algorithm>
#include <bitset>

#include "radio/phy/two_antennas.hpp"
#include "radio/sim/model/beacon_odds.hpp"
#include "radio/sim/model/sensing_odds.hpp"

namespace talkaround::radio {
namespace {

using Arrival = ModelMedium::Arrival;

// A receiver makes one block or SCI of a resource, however many senders are on it.
struct Capture {
    const Arrival* winner = nullptr;
    double margin = 1;

    bool offer(const Arrival& arrival, double its_margin) {
        if (its_margin < margin) {
            return false;
        }
        *this = {&arrival, its_margin};
        return true;
    }
};

const DataFormat* format_of(const ModelMedium::Emission& emission) {
    const auto* data = std::get_if<DataTransmission>(&emission.transmission);
    return data != nullptr ? &data->format : nullptr;
}

bool is_in(const ModelMedium::Emission& emission, const DataFormat& format) {
    const DataFormat* const sent = format_of(emission);
    return sent != nullptr && *sent == format;
}

}  // namespace

ModelPhy::ModelPhy(ModelMedium& medium, RadioIndex radio, const Timebase& timebase)
    : medium_(medium), radio_(radio), timebase_(timebase), control_curves_(ErrorCurves::control(medium.bandwidth())) {}

ModelPhy::~ModelPhy() {
    if (!muted_) {
        medium_.cancel_future(radio_);
    }
}

std::unique_ptr<Phy> ModelPhy::receiver_on(const Timebase& timebase) {
    auto receiver = std::make_unique<ModelPhy>(medium_, radio_, timebase);
    receiver->muted_ = true;
    receiver->half_duplex_ = half_duplex_;
    return receiver;
}

void ModelPhy::transmit(Subframe subframe, const Transmission& transmission) {
    require_valid(medium_.bandwidth(), transmission);
    if (const Timing timing = timebase_.timing_of(subframe); !muted_ && half_duplex_->commit(timing.start)) {
        medium_.send(radio_, timing, transmission);
    }
}

void ModelPhy::send_beacon(const Timing& timing, const Beacon& beacon) {
    require_valid(beacon);
    if (!muted_ && half_duplex_->commit(timing.start)) {
        medium_.send(radio_, timing, beacon);
    }
}

std::vector<Sighting> ModelPhy::find_beacons(const BeaconSearch& search) {
    std::vector<Sighting> sightings = find_beacons_at(Branch::first, search);
    if (medium_.antennas(radio_) > 1) {
        join_sightings(sightings, find_beacons_at(Branch::second, search));
    }
    return sightings;
}

std::vector<Sighting> ModelPhy::find_beacons_at(Branch branch, const BeaconSearch& search) {
    std::vector<Sighting> sightings;
    if (half_duplex_->deaf_throughout(search.from, search.until)) {
        return sightings;
    }
    for (const ModelMedium::BeaconArrival& arrival :
         medium_.listen_for_beacons(radio_, search.from - greatest_timing_error, search.until + greatest_timing_error,
                                    search.expected ? hopeless_expected_beacon : hopeless_beacon, branch)) {
        const auto sighting = sight(arrival, medium_.fading(), medium_.bandwidth(), search.expected == arrival.beacon);
        if (sighting && covers(search, sighting->timing) && !half_duplex_->deaf_to(sighting->timing.start) &&
            !is_among(sightings, sighting->beacon.slss_id, sighting->timing.start)) {
            sightings.push_back(*sighting);
        }
    }
    return sightings;
}

Reception ModelPhy::receive(Subframe subframe, const Search& search) {
    Reception reception;
    if (search.control.empty() && !search.has_data()) {
        return reception;
    }
    const Timing timing = timebase_.timing_of(subframe);
    std::optional<std::span<const Arrival>> arrivals;
    if (!search.control.empty()) {
        arrivals = listen(timing);
        if (!arrivals->empty()) {
            search_control(subframe, search.control, *arrivals, reception);
        }
    }
    if (search.has_data()) {
        search_data(subframe, timing, search, arrivals, reception);
    }
    return reception;
}

bool ModelPhy::may_hold_data(Subframe first, int count, std::span<const std::uint8_t> destinations) {
    const auto emissions =
        medium_.committed_to(radio_, timebase_.timing_of(first), timebase_.timing_of(first + count - 1));
    return std::ranges::any_of(emissions, [&](const ModelMedium::Emission& emission) {
        const DataFormat* const sent = format_of(emission);
        return sent != nullptr && std::ranges::find(destinations, sent->destination) != destinations.end();
    });
}

std::vector<DecodedLong> ModelPhy::receive_long(Subframe first, const LongSearch& search) {
    return long_odds_.receive(first, search, *half_duplex_);
}

std::optional<Sensed> ModelPhy::sense(Subframe subframe, const Sensing& sensing) {
    Timing timing = timebase_.timing_of(subframe);
    timing.start += sensing.late;
    if (half_duplex_->deaf_to(timing.start)) {
        return std::nullopt;
    }
    return sense_on(medium_, radio_, timing, sensing);
}

std::span<const Arrival> ModelPhy::listen(const Timing& timing) {
    if (half_duplex_->deaf_to(timing.start) || medium_.on_the_air(radio_, timing).empty()) {
        return {};
    }
    return medium_.listen(radio_, timing);
}

template <class Which>
void ModelPhy::forget_halves(Which which) {
    std::erase_if(decoded_halves_, which);
    std::erase_if(undecoded_halves_, which);
}

void ModelPhy::search_control(Subframe now, std::span<const ControlCandidate> candidates,
                              std::span<const Arrival> arrivals, Reception& reception) {
    std::bitset<prb_count(Bandwidth::mhz_20)> occupied;
    for (const Arrival& arrival : arrivals) {
        if (std::holds_alternative<ControlTransmission>(arrival.emission->transmission)) {
            occupied.set(arrival.emission->prbs.first);
        }
    }
    forget_halves([&](const FirstHalf& first) { return now - first.subframe >= shortest_period; });
    reception.control.reserve(arrivals.size());
    for (const ControlCandidate& candidate : candidates) {
        if (static_cast<std::size_t>(candidate.prb) < occupied.size() && occupied[candidate.prb] &&
            candidate.resource >= 0) {
            const auto same = [&](const FirstHalf& first) { return first.resource == candidate.resource; };
            if (!candidate.second) {
                forget_halves(same);
                receive_control(now, candidate, arrivals, reception);
                continue;
            }
            if (std::ranges::none_of(decoded_halves_, same)) {
                receive_control(now, candidate, arrivals, reception);
            }
            forget_halves(same);
        }
    }
}

void ModelPhy::receive_control(Subframe now, const ControlCandidate& candidate, std::span<const Arrival> arrivals,
                               Reception& reception) {
    const int repeat = candidate.second ? 1 : 0;
    Capture capture;
    float snr = 0;
    for (const Arrival& arrival : arrivals) {
        const auto* sent = std::get_if<ControlTransmission>(&arrival.emission->transmission);
        if (sent == nullptr || sent->prb != candidate.prb) {
            continue;
        }
        const ModelMedium::Disturbance disturbance = medium_.disturbance(arrival);
        if (control_curves_.useless(disturbance)) {
            continue;
        }
        const std::uint64_t content = arrival.emission->content;
        const auto held = std::ranges::find_if(undecoded_halves_, [&](const UndecodedHalf& first) {
            return first.resource == candidate.resource && first.sci.content == content;
        });
        Evidence evidence =
            held != undecoded_halves_.end() ? held->sci.evidence : Evidence{.luck = medium_.luck(arrival)};
        evidence.add(repeat, disturbance);
        if (capture.offer(arrival, control_curves_.margin(evidence, repeat))) {
            // Clashing senders strengthen the reference signal rather than disturb it. An SNR is before combining.
            snr = static_cast<float>(medium_.antennas(radio_) > 1 ? medium_.reference_snr(arrival)
                                                                  : (1 + disturbance.clash) / disturbance.noise);
        } else if (!candidate.second) {
            undecoded_halves_.push_back({{now, candidate.resource}, {.content = content, .evidence = evidence}});
        }
    }
    if (capture.winner != nullptr) {
        const Sci& sci = std::get<ControlTransmission>(capture.winner->emission->transmission).sci;
        reception.control.push_back({candidate.resource, sci, snr});
        if (!candidate.second) {
            decoded_halves_.push_back({now, candidate.resource});
        }
    }
}

// Paths are worked out only once a candidate's format is on the air with a block that is still wanted.
void ModelPhy::search_data(Subframe now, const Timing& timing, const Search& search,
                           std::optional<std::span<const Arrival>>& arrivals, Reception& reception) {
    const auto emissions = half_duplex_->deaf_to(timing.start) ? std::span<const ModelMedium::Emission>{}
                                                               : medium_.on_the_air(radio_, timing);
    const auto attempt = [&](const DataCandidate& candidate) {
        if (has_news(candidate, emissions) && is_valid_format(medium_.bandwidth(), candidate.format)) {
            if (!arrivals) {
                arrivals = medium_.listen(radio_, timing);
            }
            receive_data(now, candidate, *arrivals, reception);
        }
    };

    // Nearly all of a blind search's candidates are absent, so it goes by what has been heard and what is sent.
    const BlindSearch& blind = search.blind;
    std::erase_if(processes_, [&](Process& process) {
        return blind.has(process.number) && !continues(process, now, blind.candidate(process.number).format);
    });
    present_.clear();
    for (const ModelMedium::Emission& emission : emissions) {
        const DataFormat* const sent = format_of(emission);
        if (const auto process = sent != nullptr ? blind.process_of(*sent) : std::nullopt) {
            if (const auto place = std::ranges::lower_bound(present_, *process);
                place == present_.end() || *place != *process) {
                present_.insert(place, *process);
            }
        }
    }
    for (const int process : present_) {
        attempt(blind.candidate(process));
    }

    for (const DataCandidate& candidate : search.data) {
        std::erase_if(processes_, [&](Process& process) {
            return process.number == candidate.process && !continues(process, now, candidate.format);
        });
        attempt(candidate);
    }
}

bool ModelPhy::has_news(const DataCandidate& candidate, std::span<const ModelMedium::Emission> emissions) const {
    const auto process = std::ranges::find(processes_, candidate.process, &Process::number);
    return std::ranges::any_of(emissions, [&](const ModelMedium::Emission& emission) {
        const auto has_it = [&](const SoftBuffer& block) { return block.content == emission.content && block.decoded; };
        return is_in(emission, candidate.format) &&
               (process == processes_.end() || std::ranges::none_of(process->blocks, has_it));
    });
}

bool ModelPhy::continues(Process& process, Subframe now, const DataFormat& format) const {
    return !is_valid_format(medium_.bandwidth(), format) || process.latest.continue_with(format, now);
}

ModelPhy::Process& ModelPhy::process_for(Subframe now, const DataCandidate& candidate) {
    const auto process = std::ranges::find(processes_, candidate.process, &Process::number);
    return process != processes_.end() ? *process
                                       : processes_.emplace_back(Process{candidate.process, {candidate.format, now}});
}

void ModelPhy::receive_data(Subframe now, const DataCandidate& candidate, std::span<const Arrival> arrivals,
                            Reception& reception) {
    const DataFormat& format = candidate.format;
    std::vector<SoftBuffer>& blocks = process_for(now, candidate).blocks;
    const ErrorCurves& curves = ErrorCurves::data(format.mcs, format.prbs.count);
    const Arrival* strongest = nullptr;
    Capture capture;
    for (const Arrival& arrival : arrivals) {
        if (!is_in(*arrival.emission, format)) {
            continue;
        }
        if (strongest == nullptr || arrival.power > strongest->power) {
            strongest = &arrival;
        }
        auto block = std::ranges::find(blocks, arrival.emission->content, &SoftBuffer::content);
        if (block != blocks.end() && block->decoded) {
            continue;
        }
        const ModelMedium::Disturbance disturbance = medium_.disturbance(arrival);
        if (curves.useless(disturbance)) {
            continue;
        }
        if (block == blocks.end()) {
            block =
                blocks.insert(block, {.content = arrival.emission->content, .evidence{.luck = medium_.luck(arrival)}});
        }
        block->evidence.add(format.repeat, disturbance);
        capture.offer(arrival, curves.margin(block->evidence, format.repeat));
    }
    if (capture.winner != nullptr) {
        const ModelMedium::Emission& emission = *capture.winner->emission;
        std::ranges::find(blocks, emission.content, &SoftBuffer::content)->decoded = true;
        reception.data.push_back({candidate.process, std::get<DataTransmission>(emission.transmission).block,
                                  static_cast<float>(medium_.reference_snr(*capture.winner))});
    } else if (strongest != nullptr && std::ranges::none_of(blocks, &SoftBuffer::decoded) &&
               medium_.reference_snr(*strongest) >= collision_snr) {
        reception.collided.push_back(candidate.process);
    }
}

}  // namespace talkaround::radio
