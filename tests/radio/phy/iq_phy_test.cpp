#include <array>
#include <future>
#include <limits>
#include <stdexcept>

#include <gtest/gtest.h>

#include "rig.hpp"

namespace talkaround::radio::iq_phy_test {
namespace {

constexpr DataFormat voice{.prbs = {0, 6}, .mcs = 9, .destination = 77};
constexpr Sci grant{.prbs = {0, 6}, .trp = 12, .mcs = 9, .destination = 77};
constexpr ControlCandidate first_half{.resource = 4, .prb = 1};
constexpr ControlCandidate second_half{.resource = 4, .prb = 4, .second = true};

// One transmission of the voice format is not enough at this SNR, and two are.
constexpr Ray weak{.snr{1}};
constexpr Ray strong{.snr{30}};

constexpr double target_error_rate = 0.1;
constexpr int trials = 100;

using Blocks = std::vector<Bytes>;

constexpr DataFormat voice_repeat(int repeat) {
    return {voice.prbs, voice.mcs, voice.destination, repeat, repeat};
}

class IqPhyTest : public testing::Test, public Rig {
protected:
    IqPhyTest() : Rig(Bandwidth::mhz_1_4) {}

    Blocks hear_repeat(int repeat, const Bytes& block, Ray ray) {
        send(DataTransmission{voice_repeat(repeat), block}, ray);
        return hear(voice_repeat(repeat));
    }

    Bytes ours = random_block(voice, random);
    Bytes theirs = random_block(voice, random);
};

TEST(IqPhyCarrierTest, EveryBandwidthCarriesControlAndItsLargestBlock) {
    for (const int prbs : {6, 15, 25, 50, 100}) {
        Rig rig(static_cast<Bandwidth>(prbs));
        EXPECT_TRUE(rig.carries_sci(1, {})) << prbs;
        EXPECT_TRUE(rig.carries({.prbs = {0, prbs}, .mcs = 20}, 1, strong)) << prbs;
    }
}

TEST(IqPhyCarrierTest, TransmitPowerIsTheSameForAnyWidth) {
    constexpr double tolerance = 0.02;
    Random random(1);
    for (const int prbs : {1, 6, 25}) {
        const DataFormat format{.prbs = {0, prbs}, .mcs = 5};
        const auto burst = waveform_of(Bandwidth::mhz_5, DataTransmission{format, random_block(format, random)});
        double energy = 0;
        for (const Sample sample : burst) {
            energy += std::norm(sample);
        }
        EXPECT_NEAR(energy / static_cast<double>(burst.size()), 1, tolerance) << prbs;
    }
}

TEST(IqPhyCarrierTest, ThreadsGetTheSameWaveform) {
    const auto make = [] {
        return waveform_of(Bandwidth::mhz_10, DataTransmission{{.prbs = {2, 45}}, Bytes(transport_block_bytes(0, 45))});
    };
    auto other = std::async(std::launch::async, make);
    const auto own = make();
    EXPECT_EQ(own, other.get());
}

TEST(IqPhyCarrierTest, DataMeetsTheSensitivityTargets) {
    Rig rig(Bandwidth::mhz_3);
    const auto errors = [&](int mcs, int prbs, Db snr) {
        return failure_rate(trials, [&] { return rig.carries({.prbs = {1, prbs}, .mcs = mcs}, 1, {snr}); });
    };
    EXPECT_LE(errors(5, 6, Db{0}), target_error_rate);
    EXPECT_LE(errors(10, 4, Db{4.2}), target_error_rate);
    EXPECT_LE(errors(16, 10, Db{8.6}), target_error_rate);
}

TEST(IqPhyCarrierTest, ControlMeetsTheSensitivityTarget) {
    Rig rig(Bandwidth::mhz_5);
    EXPECT_LE(failure_rate(trials, [&] { return rig.carries_sci(1, {Db{0}}); }), target_error_rate);
}

class IqPhyDelayTest : public testing::TestWithParam<int> {
protected:
    static Ray at(Db snr) { return {snr, GetParam() * 1e-6}; }
};

INSTANTIATE_TEST_SUITE_P(Microseconds, IqPhyDelayTest, testing::Values(-8, -4, 10, 19, 24));

// Each SNR is half a decibel above a punctual sender's sensitivity.
TEST_P(IqPhyDelayTest, DataKeepsItsSensitivityOnEveryBandwidth) {
    for (const int prbs : {6, 15, 25, 50, 100}) {
        Rig rig(static_cast<Bandwidth>(prbs));
        EXPECT_LE(failure_rate(trials / 2, [&] { return rig.carries(voice, 1, at(Db{3.3})); }), target_error_rate)
            << prbs;
    }
}

TEST_P(IqPhyDelayTest, FourRepeatsKeepTheirSensitivity) {
    Rig rig(Bandwidth::mhz_1_4);
    EXPECT_LE(failure_rate(trials, [&] { return rig.carries(voice, 4, at(Db{-3.75})); }), target_error_rate);
}

TEST_P(IqPhyDelayTest, TheHighestMcsKeepsItsSensitivity) {
    Rig rig(Bandwidth::mhz_5);
    constexpr DataFormat dense{.prbs = {0, 25}, .mcs = highest_mcs};
    EXPECT_LE(failure_rate(trials / 2, [&] { return rig.carries(dense, 1, at(Db{13.4})); }), target_error_rate);
}

TEST_P(IqPhyDelayTest, ControlLosesLittleOfItsSensitivity) {
    const Db loss{GetParam() > 10 ? 2.0 : 1.25};
    Rig rig(Bandwidth::mhz_5);
    const auto errors = [&](int transmissions, Db punctual) {
        return failure_rate(10 * trials, [&] { return rig.carries_sci(transmissions, at(punctual + loss)); });
    };
    EXPECT_LE(errors(1, Db{-1.3}), target_error_rate);
    EXPECT_LE(errors(2, Db{-3.1}), target_error_rate);
}

TEST_F(IqPhyTest, FourRepeatsDecodeFarBelowOne) {
    constexpr Ray faint{.snr{-2.5}};
    EXPECT_FALSE(carries(voice, 2, faint));
    EXPECT_LE(failure_rate(trials, [&] { return carries(voice, 4, faint); }), target_error_rate);
}

TEST_F(IqPhyTest, TwoHalvesOfAnSciDoBetterThanTwoTries) {
    constexpr Ray faint{.snr{-3.5}};
    const double alone = failure_rate(4 * trials, [&] { return carries_sci(1, faint); });
    EXPECT_LT(failure_rate(4 * trials, [&] { return carries_sci(2, faint); }), 0.7 * alone * alone);
}

TEST_F(IqPhyTest, SendersWithDifferentDelaysShareASubframe) {
    constexpr Db snr{5};
    const std::array data{DataCandidate{0, {.prbs = {0, 3}, .mcs = 9, .destination = 77}},
                          DataCandidate{1, {.prbs = {3, 3}, .mcs = 9, .destination = 12}}};
    for (const auto& delays : {std::array{-8e-6, 24e-6}, std::array{19e-6, 0.0}, std::array{10e-6, -4e-6}}) {
        const auto both_are_heard = [&] {
            Blocks sent;
            for (std::size_t i = 0; i < data.size(); ++i) {
                sent.push_back(random_block(data[i].format, random));
                send(DataTransmission{data[i].format, sent[i]}, {snr, delays[i]});
            }
            return std::ranges::equal(hear(Search{.data = data}).data, sent, {}, &DecodedData::block);
        };
        EXPECT_LE(failure_rate(trials, both_are_heard), target_error_rate) << delays[0] << " and " << delays[1];
    }
}

TEST_F(IqPhyTest, ALateSenderKeepsTheWindowThatShutsOutALoudNeighbour) {
    constexpr DataFormat far{.prbs = {0, 3}, .mcs = 5, .destination = 77};
    constexpr DataFormat near{.prbs = {3, 3}, .mcs = 5, .destination = 12};
    const auto is_heard = [&] {
        send(DataTransmission{near, random_block(near, random)}, {.snr{35}});
        return carries(far, 1, {.snr{4}, .delay = 8e-6});
    };
    EXPECT_LE(failure_rate(trials, is_heard), target_error_rate);
}

TEST_F(IqPhyTest, FollowsAFrequencyOffset) {
    constexpr Ray offset{.snr{5}, .frequency = 500};
    EXPECT_LE(failure_rate(trials, [&] { return carries(voice, 1, offset); }), target_error_rate);
}

TEST_F(IqPhyTest, EqualisesAnEchoAsStrongAsTheSignal) {
    const auto with_echo = [&] {
        send(DataTransmission{voice, ours}, {.snr{8}, .delay = 3e-6});
        return hear_repeat(0, ours, {.snr{8}}) == Blocks{ours};
    };
    EXPECT_LE(failure_rate(trials, with_echo), target_error_rate);
}

TEST_F(IqPhyTest, ReportsTheSnrOfAnSci) {
    constexpr double tolerance_db = 0.5;
    double sum = 0;
    for (int i = 0; i < trials; ++i) {
        send(ControlTransmission{grant, first_half.prb}, {.snr{10}});
        sum += Db::from_ratio(hear(Search{.control = {&first_half, 1}}).control.at(0).snr).value;
    }
    EXPECT_NEAR(sum / trials, 10, tolerance_db);
}

TEST_F(IqPhyTest, GivesEachSciOnce) {
    send(ControlTransmission{grant, first_half.prb});
    EXPECT_EQ(hear(first_half), std::vector{grant});
    send(ControlTransmission{grant, second_half.prb});
    EXPECT_TRUE(hear(second_half).empty());
}

TEST_F(IqPhyTest, AFirstHalfDoesNotOutliveItsPeriod) {
    send(ControlTransmission{grant, first_half.prb});
    ASSERT_EQ(hear(first_half), std::vector{grant});
    wait(40);
    send(ControlTransmission{grant, second_half.prb});
    EXPECT_EQ(hear(second_half), std::vector{grant});
}

TEST_F(IqPhyTest, GivesEachBlockOnceAndTheSameBytesAgainAsANewBlock) {
    for (int i = 0; i < 2 * repeats_per_block; ++i) {
        const int repeat = i % repeats_per_block;
        EXPECT_EQ(hear_repeat(repeat, ours, strong), repeat == 0 ? Blocks{ours} : Blocks{});
    }
}

TEST_F(IqPhyTest, RepeatsThatWereLeftOutDoNoHarm) {
    EXPECT_EQ(hear_repeat(0, ours, weak), Blocks{});
    EXPECT_EQ(hear(voice_repeat(1)), Blocks{});
    EXPECT_EQ(hear_repeat(2, ours, weak), Blocks{ours});
}

TEST_F(IqPhyTest, ALoudCollisionInOneRepeatDoesNotRuinTheOthers) {
    send(DataTransmission{voice_repeat(0), theirs}, strong);
    send(DataTransmission{voice_repeat(0), random_block(voice, random)}, strong);
    ASSERT_EQ(hear_repeat(0, random_block(voice, random), strong), Blocks{});
    EXPECT_EQ(hear_repeat(1, ours, weak), Blocks{});
    EXPECT_EQ(hear(voice_repeat(2)), Blocks{});
    EXPECT_EQ(hear_repeat(3, ours, {.snr{2}}), Blocks{ours});
}

TEST_F(IqPhyTest, TwoSendersOnAlternateRepeatsAreBothHeard) {
    EXPECT_EQ(hear_repeat(0, ours, weak), Blocks{});
    EXPECT_EQ(hear_repeat(1, theirs, strong), Blocks{theirs});
    EXPECT_EQ(hear_repeat(2, ours, weak), Blocks{ours});
    EXPECT_EQ(hear_repeat(3, theirs, strong), Blocks{});
}

TEST_F(IqPhyTest, ABlockOfZerosIsCarried) {
    const Bytes zeros(ours.size());
    EXPECT_EQ(hear_repeat(0, zeros, strong), Blocks{zeros});
}

TEST_F(IqPhyTest, NothingComesOutOfNoise) {
    const auto control = every_prb(bandwidth);
    for (int i = 0; i < 4000; ++i) {
        const DataCandidate smallest{0, {.prbs = {0, 1}, .repeat = i % repeats_per_block}};
        const Reception reception = hear(Search{control, {&smallest, 1}});
        ASSERT_TRUE(reception.control.empty() && reception.data.empty());
    }
}

TEST_F(IqPhyTest, NothingComesOutOfSilenceOrBrokenSamples) {
    const DataCandidate data{0, voice};
    for (const float value : {0.0F, std::numeric_limits<float>::quiet_NaN(), std::numeric_limits<float>::max()}) {
        std::ranges::fill(antenna.samples, value);
        const Reception reception = hear(Search{{&first_half, 1}, {&data, 1}});
        EXPECT_TRUE(reception.control.empty() && reception.data.empty()) << value;
    }
}

TEST_F(IqPhyTest, AnEmptySearchReadsNothing) {
    hear(Search{});
    EXPECT_EQ(antenna.reads, 0);
}

TEST_F(IqPhyTest, ATransmittingRadioHearsNothingButStartsItsSoftBuffers) {
    ASSERT_EQ(hear_repeat(0, ours, strong), Blocks{ours});
    receiver.transmit(now, DataTransmission{voice, theirs});
    EXPECT_EQ(hear(voice), Blocks{});
    EXPECT_EQ(hear_repeat(1, ours, strong), Blocks{ours});
}

TEST_F(IqPhyTest, RefusesWhatTheCarrierCannotHold) {
    EXPECT_THROW(receiver.transmit(now, ControlTransmission{grant, 6}), std::invalid_argument);
    EXPECT_THROW(receiver.transmit(now, DataTransmission{voice, Bytes(3)}), std::invalid_argument);
    EXPECT_TRUE(hear(ControlCandidate{.prb = 6}).empty());
    EXPECT_TRUE(hear(DataFormat{.prbs = {3, 6}}).empty());
}

}  // namespace
}  // namespace talkaround::radio::iq_phy_test
