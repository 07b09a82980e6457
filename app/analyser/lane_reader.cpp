#include "app/analyser/lane_reader.hpp"

#include <algorithm>
#include <functional>
#include <limits>
#include <map>

#include "app/analyser/level.hpp"
#include "radio/mac/sl_sch.hpp"

namespace talkaround::app {

using namespace radio;

namespace {

// Noise alone gets this far above a slot's guard symbols in about one subframe in 10^5.
constexpr double loud = 1.35;

// Of the strongest lane's power: a sender's distortion and sidelobes, which end with its burst as a signal does.
constexpr double leakage = 0.002;

// Room for two senders, and for the destinations that share a reference signal with them.
constexpr std::size_t most_guesses = 8;

// A Mode 2 block can have a lane's shape and pass its CRC there, but it ends in padding or in its PDU.
std::optional<Trailer> trailer_of(const Bytes& block, std::uint8_t destination) {
    return decode_pdu(ByteView{block}.first(block.size() - 1), destination) ? decode_trailer(block.back())
                                                                            : std::nullopt;
}

RepeatSet subframes_held(Trailer trailer) {
    return trailer.whole ? 0b1111U : 0b11U << DataChannel{trailer.half}.first_repeat();
}

double burst_power(ScFdmaDemodulator& subframe, PrbRange prbs) {
    double sum = 0;
    for (int symbol = 0; symbol < guard_symbol; ++symbol) {
        sum += mean_power(subframe.subcarriers(symbol, prbs));
    }
    return sum / guard_symbol;
}

// One guard symbol is a rough measure, and the slot's mean is too low where the recording is blank for a part of it.
double noise_power(std::span<ScFdmaDemodulator> slot, int repeat, PrbRange prbs) {
    double sum = 0;
    for (ScFdmaDemodulator& subframe : slot) {
        sum += mean_power(subframe.subcarriers(guard_symbol, prbs));
    }
    return std::max(sum / repeats_per_block, mean_power(slot[repeat].subcarriers(guard_symbol, prbs)));
}

}  // namespace

LaneReader::LaneReader(Bandwidth bandwidth) : plan_({0, prb_count(bandwidth)}), receiver_(bandwidth) {
    for (int repeat = 0; repeat < repeats_per_block; ++repeat) {
        subframes_.emplace_back(bandwidth);
    }
}

void LaneReader::load(Resampler& resampler, const SampleHistory& history, const Timing& period, int offset) {
    period_ = period;
    offset_ = offset;
    for (int repeat = 0; repeat < repeats_per_block; ++repeat) {
        resampler.read(history, period.after(offset + repeat).with_lead(), subframes_[repeat].next_subframe());
    }
}

RepeatSet LaneReader::decode(int subchannel, std::span<const Guess> guesses, std::vector<Decode>& decodes) {
    RepeatSet held = 0;
    for (const auto [destination, size] : guesses) {
        for (int repeat = 0; repeat < repeats_per_block; ++repeat) {
            Reception reception;
            receiver_.receive(++clock_, {0, plan_.data_format(subchannel, destination, size, repeat)},
                              subframes_[repeat], reception);
            for (DecodedData& found : reception.data) {
                if (const auto trailer = trailer_of(found.block, destination)) {
                    held |= subframes_held(*trailer);
                    decodes.push_back({LaneBlock{offset_, subchannel, destination, std::move(found.block)},
                                       period_.after(offset_ + repeat)});
                }
            }
        }
    }
    return held;
}

std::vector<RepeatSet> LaneReader::loud_subframes() {
    std::vector<RepeatSet> sets(plan_.subchannels());
    std::vector<double> powers(sets.size());
    for (int repeat = 0; repeat < repeats_per_block; ++repeat) {
        for (int subchannel = 0; subchannel < plan_.subchannels(); ++subchannel) {
            powers[subchannel] = burst_power(subframes_[repeat], plan_.prbs_of(subchannel));
        }
        const double leaked = leakage * std::ranges::max(powers);
        for (int subchannel = 0; subchannel < plan_.subchannels(); ++subchannel) {
            const double noise = noise_power(subframes_, repeat, plan_.prbs_of(subchannel));
            sets[subchannel] |= powers[subchannel] > loud * noise + leaked ? 1U << repeat : 0;
        }
    }
    return sets;
}

std::vector<LaneReader::Guess> LaneReader::likeliest(int subchannel, int repeat) {
    std::multimap<float, Guess, std::greater<>> by_snr;
    for (int id = 0; id <= std::numeric_limits<std::uint8_t>::max(); ++id) {
        for (const BlockSize size : block_sizes) {
            const Guess guess{static_cast<std::uint8_t>(id), size};
            const ChannelLayout layout = pssch_layout(plan_.data_format(subchannel, guess.destination, size, repeat));
            if (const auto snr = detector_.detect(layout, subframes_[repeat]); snr && *snr > 0) {
                by_snr.emplace(*snr, guess);
            }
        }
    }
    std::vector<Guess> guesses;
    for (auto best = by_snr.begin(); best != by_snr.end() && guesses.size() < most_guesses; ++best) {
        guesses.push_back(best->second);
    }
    return guesses;
}

}  // namespace talkaround::app
