#include "radio/sim/loopback.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "radio/phy/iq_phy.hpp"
#include "radio/phy/modulation/sc_fdma.hpp"
#include "radio/phy/numerology.hpp"
#include "radio/sim/overlap.hpp"

namespace talkaround::radio {
namespace {

constexpr Bandwidth bandwidth = Bandwidth::mhz_5;
constexpr SampleTime subframe_size = samples_per_subframe(bandwidth);
constexpr double tolerance_db = 0.2;

// -174 dBm/Hz over 7.68 MHz, and 9 dB.
constexpr double noise_dbm = -96.15;

Samples read(Device& device, SampleTime start, SampleTime count = subframe_size) {
    Samples samples(count);
    device.read(start, samples);
    return samples;
}

double power_dbm(const Samples& samples) {
    double energy = 0;
    for (const Sample sample : samples) {
        energy += std::norm(sample);
    }
    return (transmit_power + Db::from_ratio(energy / static_cast<double>(samples.size()))).value;
}

class LoopbackTest : public testing::Test {
protected:
    std::unique_ptr<Device> radio_at(double east) { return medium.attach(site.add({east, 0})); }

    double loss_db(double distance) { return -site.path(site.add({}), site.add({0, distance}))->gain.value; }

    // Each sender has its own block, on the same resources. Gives those that the listener decodes.
    std::vector<Bytes> blocks_heard(std::initializer_list<double> distances) {
        const auto antenna = radio_at(0);
        IqPhy listener(bandwidth, *antenna);
        std::vector<std::unique_ptr<Device>> senders;
        std::ranges::transform(distances, std::back_inserter(senders), [&](double east) { return radio_at(east); });
        std::vector<Bytes> heard;
        for (int repeat = 0; repeat < repeats_per_block; ++repeat, ++now) {
            const DataCandidate candidate{0, {{3, 6}, 9, 77, repeat, repeat}};
            for (std::size_t i = 0; i < senders.size(); ++i) {
                IqPhy(bandwidth, *senders[i]).transmit(now, DataTransmission{candidate.format, block_of(i)});
            }
            for (const DecodedData& decoded : listener.receive(now, {.data = {&candidate, 1}}).data) {
                heard.push_back(decoded.block);
            }
        }
        return heard;
    }

    static Bytes block_of(std::size_t sender) {
        Random random(sender);
        Bytes block(transport_block_bytes(9, 6));
        std::ranges::generate(block, [&] { return static_cast<std::uint8_t>(random.next()); });
        return block;
    }

    Site site;
    LoopbackMedium medium{bandwidth, site, Random(1)};
    Subframe now = 0;
    const Samples carrier = Samples(subframe_size, 1);
};

TEST_F(LoopbackTest, LossIsFreeSpaceNearbyAndPlaneEarthBeyond) {
    EXPECT_NEAR(loss_db(0), 30.4, tolerance_db);
    EXPECT_NEAR(loss_db(10), 50.4, tolerance_db);
    EXPECT_NEAR(loss_db(1000), 113, tolerance_db);
    EXPECT_NEAR(loss_db(10'000), 153, tolerance_db);
}

TEST_F(LoopbackTest, AnIdleAntennaSeesThermalNoise) {
    EXPECT_NEAR(power_dbm(read(*radio_at(0), 0)), noise_dbm, tolerance_db);
}

TEST_F(LoopbackTest, NoiseDependsOnlyOnSeedReceiverAndTime) {
    const Samples whole = read(*radio_at(0), 0);
    const Samples end(whole.begin() + 1001, whole.end());
    const auto read_end = [&](std::uint64_t seed, RadioIndex radio) {
        return read(*LoopbackMedium(bandwidth, site, Random(seed)).attach(radio), 1001, std::ssize(end));
    };
    EXPECT_EQ(read_end(1, 0), end);
    EXPECT_NE(read_end(2, 0), end);
    EXPECT_NE(read_end(1, site.add({})), end);
}

TEST_F(LoopbackTest, ABurstArrivesWeakenedByItsPathAndFollowsAMove) {
    const auto sender = radio_at(0);
    const auto listener = radio_at(10);
    sender->write(0, carrier);
    EXPECT_NEAR(power_dbm(read(*listener, 0)), 23 - 50.4, tolerance_db);
    site.place(1, {0, 20});
    sender->write(subframe_size, carrier);
    EXPECT_NEAR(power_dbm(read(*listener, subframe_size)), 23 - 56.4, tolerance_db);
}

TEST_F(LoopbackTest, ABurstArrivesLateByItsDistance) {
    // 1.3 us are ten samples.
    const auto sender = radio_at(0);
    const auto listener = radio_at(390);
    sender->write(0, carrier);
    const auto is_loud = [](Sample sample) { return power_dbm({sample}) > noise_dbm + 15; };
    const Samples during = read(*listener, 0);
    EXPECT_EQ(std::ranges::find_if(during, is_loud) - during.begin(), 10);
    EXPECT_EQ(std::ranges::count_if(read(*listener, subframe_size), is_loud), 10);
}

TEST_F(LoopbackTest, ATransmitterHasAnErrorFloor) {
    const auto sender = radio_at(0);
    sender->write(0, carrier);
    Samples samples = read(*radio_at(0), 0);
    const double signal = power_dbm(samples);
    // Differences remove the carrier and double the noise.
    for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
        samples[i] -= samples[i + 1];
    }
    samples.pop_back();
    EXPECT_NEAR(power_dbm(samples) - 3 - signal, transmit_error.value, tolerance_db);
}

TEST_F(LoopbackTest, ABlockedPairHearNoiseAndOthersAreUntouched) {
    const auto sender = radio_at(0);
    const auto blocked = radio_at(10);
    site.set_blocked(1, 0, true);
    sender->write(0, carrier);
    EXPECT_NEAR(power_dbm(read(*blocked, 0)), noise_dbm, tolerance_db);
    EXPECT_NEAR(power_dbm(read(*radio_at(10), 0)), 23 - 50.4, tolerance_db);
    site.set_blocked(0, 1, false);
    EXPECT_NEAR(power_dbm(read(*blocked, 0)), 23 - 50.4, tolerance_db);
}

TEST_F(LoopbackTest, ARadioSeesNothingWhileItTransmits) {
    const auto one = radio_at(0);
    const auto other = radio_at(10);
    one->write(0, carrier);
    other->write(0, carrier);
    EXPECT_EQ(read(*one, 0), Samples(subframe_size));
}

TEST_F(LoopbackTest, PowerOffCancelsOnlyBurstsThatHaveNotBegun) {
    auto sender = radio_at(0);
    const auto listener = radio_at(10);
    sender->write(0, carrier);
    sender->write(4 * subframe_size, carrier);
    read(*listener, 0, 100);
    sender.reset();
    EXPECT_NEAR(power_dbm(read(*listener, 0)), 23 - 50.4, tolerance_db);
    EXPECT_NEAR(power_dbm(read(*listener, 4 * subframe_size)), noise_dbm, tolerance_db);
}

TEST_F(LoopbackTest, MemoryIsBoundedAndAReaderMayLagSixtyTwoMilliseconds) {
    constexpr std::size_t most_bursts = 70;
    const auto sender = radio_at(0);
    const auto listener = radio_at(10);
    for (Subframe subframe = 0; subframe <= 200; ++subframe) {
        sender->write(subframe * subframe_size, carrier);
    }
    EXPECT_LE(medium.bursts_held(), most_bursts);
    EXPECT_NEAR(power_dbm(read(*listener, 138 * subframe_size)), 23 - 50.4, tolerance_db);
}

TEST_F(LoopbackTest, VoiceReachesFromArmsLengthToTwoKilometres) {
    EXPECT_EQ(blocks_heard({0}), std::vector<Bytes>{block_of(0)});
    EXPECT_EQ(blocks_heard({2000}), std::vector<Bytes>{block_of(0)});
    EXPECT_TRUE(blocks_heard({4000}).empty());
    EXPECT_TRUE(blocks_heard({200'000}).empty());
}

TEST_F(LoopbackTest, TheMuchNearerOfTwoSendersCapturesTheReceiver) {
    EXPECT_EQ(blocks_heard({300, 100}), std::vector<Bytes>{block_of(1)});
}

TEST_F(LoopbackTest, ACrowdOfEqualSendersDestroyEachOther) {
    EXPECT_TRUE(blocks_heard({100, 100, 100, 100, 100, 100}).empty());
}

TEST_F(LoopbackTest, ALostBurstKeepsItsPower) {
    LoopbackMedium lossy(bandwidth, site, Random(1), {.loss = 1});
    const auto sender = lossy.attach(site.add({}));
    sender->write(0, carrier);
    EXPECT_NEAR(power_dbm(read(*lossy.attach(site.add({10, 0})), 0)), 23 - 50.4, tolerance_db);
}

TEST_F(LoopbackTest, AToneFadesAsTheModelsResourceBlockDoes) {
    constexpr Conditions urban{.fading = FadingProfile::etu};
    constexpr SampleTime glimpse = 16;
    LoopbackMedium faded(bandwidth, site, Random(1), urban);
    const Impairments impairments(urban, bandwidth, Random(1));
    const auto sender = faded.attach(site.add({}));
    const auto listener = faded.attach(site.add({10, 0}));
    for (int prb = 0; prb < prb_count(bandwidth); ++prb) {
        const double turns = (prb - 12) * prb_width / static_cast<double>(sample_rate(bandwidth));
        Samples tone(subframe_size);
        for (std::size_t i = 0; i < tone.size(); ++i) {
            tone[i] = Sample(std::polar(1.0, 2 * std::numbers::pi * turns * static_cast<double>(i)));
        }
        sender->write(prb * subframe_size, tone);
        const Samples middle = read(*listener, prb * subframe_size + (subframe_size - glimpse) / 2, glimpse);
        const Fading& fading = impairments.fading();
        const double expected = fading.response(fading.gains(0, 1, prb * 1ms + 500us), prb);
        constexpr double amplitude_tolerance = 0.05;
        EXPECT_NEAR(std::sqrt(Db{power_dbm(middle) - (23 - 50.4)}.ratio()), std::sqrt(expected), amplitude_tolerance);
    }
}

TEST_F(LoopbackTest, AFadedSampleIsTheSameWhereverAReadStarts) {
    LoopbackMedium faded(bandwidth, site, Random(1), {.fading = FadingProfile::etu});
    const auto sender = faded.attach(site.add({}));
    const auto listener = faded.attach(site.add({10, 0}));
    sender->write(0, carrier);
    const Samples whole = read(*listener, 0);
    const Samples end = read(*listener, 1001, subframe_size - 1001);
    constexpr float rounding = 1e-8F;
    EXPECT_TRUE(std::equal(end.begin(), end.end(), whole.begin() + 1001,
                           [](Sample one, Sample other) { return std::abs(one - other) < rounding; }));
}

TEST_F(LoopbackTest, ABurstArrivesByTheReceiversClockAndTurnsByTheDifferenceOfTheCarriers) {
    const auto sender = radio_at(0);
    const auto listener = radio_at(10);
    site.set_oscillator(0, {Instant{7ms}, 10e-6});
    site.set_oscillator(1, {Instant{2ms}, -10e-6});
    sender->write(1000 * subframe_size, carrier);
    // 20 us in a second are 154 samples.
    const Samples seen = read(*listener, 1005 * subframe_size - 200);
    const auto is_loud = [](Sample sample) { return power_dbm({sample}) > noise_dbm + 30; };
    EXPECT_EQ(std::ranges::find_if(seen, is_loud) - seen.begin(), 200 - 154);
    constexpr std::size_t lag = 100;
    Sample turn;
    for (std::size_t i = lag; i < seen.size(); ++i) {
        turn += seen[i] * std::conj(seen[i - lag]);
    }
    EXPECT_NEAR(std::arg(turn) / (2 * std::numbers::pi) * 7.68e6 / lag, 15'860, 10);
}

TEST_F(LoopbackTest, ATurnedSampleIsTheSameHoweverAndInWhateverOrderReadsAreCut) {
    const auto sender = radio_at(0);
    const auto listener = radio_at(10);
    site.set_oscillator(0, {Instant{123us}, 7e-6});
    sender->write(0, carrier);
    const Samples end = read(*listener, 3001, subframe_size - 3001);
    Samples joined = read(*listener, 0, 3001);
    joined.insert(joined.end(), end.begin(), end.end());
    EXPECT_EQ(joined, read(*listener, 0));
}

TEST_F(LoopbackTest, EachPowerOnHasItsOwnNoiseAndNothingElseBeforeIt) {
    const auto sender = radio_at(0);
    const Samples first = read(*radio_at(10), 0);
    site.set_oscillator(1, {Instant{5ms}});
    const auto listener = medium.attach(1);
    EXPECT_NE(read(*listener, 0), first);
    sender->write(4 * subframe_size, carrier);
    EXPECT_NEAR(power_dbm(read(*listener, -subframe_size)), noise_dbm, tolerance_db);
}

TEST_F(LoopbackTest, AMisalignedBurstLeaksAsTheModelsSidelobesDo) {
    constexpr double formula_tolerance_db = 1;
    constexpr PrbRange sent{0, 6};
    const auto antenna = radio_at(0);
    const auto listener = radio_at(10);
    IqPhy sender(bandwidth, *antenna);
    ScFdmaDemodulator subframe(bandwidth);
    std::vector<double> powers(prb_count(bandwidth));
    for (now = 0; now < 40; ++now) {
        sender.transmit(now, DataTransmission{{sent, 9, 77}, block_of(now)});
        listener->read(now * subframe_size + 100 + 8 * now, subframe.next_subframe());
        for (int symbol = 0; symbol < guard_symbol - 1; ++symbol) {
            for (int prb = 0; prb < prb_count(bandwidth); ++prb) {
                for (const Sample value : subframe.subcarriers(symbol, {prb, 1})) {
                    powers[prb] += std::norm(value);
                }
            }
        }
    }
    const double error_floor = transmit_error.ratio() * sent.count * prb_width / 7.68e6;
    for (const int prb : {6, 7, 9, 14}) {
        EXPECT_NEAR(Db::from_ratio(powers[prb] / powers[3]).value,
                    Db::from_ratio(sidelobe_power(Band::of(sent), Band::of({prb, 1})) + error_floor).value,
                    formula_tolerance_db)
            << prb;
    }
}

// The mean of something over many pairs of radios.
template <class Statistic>
double over_pairs(Statistic statistic) {
    constexpr RadioIndex pairs = 4000;
    double sum = 0;
    for (RadioIndex other = 1; other <= pairs; ++other) {
        sum += statistic(other);
    }
    return sum / pairs;
}

constexpr double sampling_tolerance = 0.06;

TEST(FadingTest, EveryProfileIsRayleighWithMeanPowerOne) {
    for (const auto profile : {FadingProfile::epa, FadingProfile::eva, FadingProfile::etu}) {
        const Fading fading(profile, bandwidth, Random(1));
        const auto power = [&](RadioIndex other) { return fading.response(fading.gains(0, other, 24h), 7); };
        EXPECT_NEAR(over_pairs(power), 1, sampling_tolerance);
        constexpr double tail_tolerance = 0.015;
        EXPECT_NEAR(over_pairs([&](RadioIndex other) { return power(other) < 0.1 ? 1 : 0; }), 1 - std::exp(-0.1),
                    tail_tolerance);
    }
}

TEST(FadingTest, APairFadesAlikeBothWaysAndUnlikeOtherPairs) {
    const Fading fading(FadingProfile::eva, bandwidth, Random(1));
    EXPECT_EQ(fading.gains(3, 8, 2s), fading.gains(8, 3, 2s));
    EXPECT_NE(fading.gains(3, 8, 2s), fading.gains(3, 9, 2s));
}

TEST(FadingTest, ATapForgetsItselfAsTheBesselFunctionOfItsDoppler) {
    for (const auto& [profile, doppler] :
         {std::pair{FadingProfile::epa, 5.0}, {FadingProfile::eva, 70.0}, {FadingProfile::etu, 300.0}}) {
        const Fading fading(profile, bandwidth, Random(1));
        for (const double angle : {0.1, 1.0, 2.4, 3.8}) {
            const std::chrono::duration<double> lag(angle / (2 * std::numbers::pi * doppler));
            const double correlation = over_pairs([&](RadioIndex other) {
                return (fading.gains(0, other, 1s)[0] * std::conj(fading.gains(0, other, 1s + lag)[0])).real();
            });
            EXPECT_NEAR(correlation / fading.taps()[0].power, std::cyl_bessel_j(0, angle), sampling_tolerance);
        }
    }
}

TEST(FadingTest, EchoesHaveTheStandardsDelaySpread) {
    constexpr double rounding_ns = 10;
    constexpr double ns_per_sample = 1e9 / static_cast<double>(sample_rate(Bandwidth::mhz_20));
    for (const auto& [profile, spread] :
         {std::pair{FadingProfile::epa, 43.0}, {FadingProfile::eva, 357.0}, {FadingProfile::etu, 991.0}}) {
        EXPECT_NEAR(Fading(profile, Bandwidth::mhz_20, Random(1)).delay_spread() * ns_per_sample, spread, rounding_ns);
    }
}

}  // namespace
}  // namespace talkaround::radio
