#include <algorithm>
#include <bit>
#include <stdexcept>

#include <gtest/gtest.h>

#include "field.hpp"

namespace talkaround::radio::model_phy_test {
namespace {

using Blocks = std::vector<Bytes>;

constexpr DataFormat voice{.prbs = {0, 6}, .mcs = 9, .destination = 77};
constexpr DataFormat beside_voice{.prbs = {6, 6}, .mcs = 9, .destination = 12};
constexpr Sci sci{.prbs = {0, 6}, .trp = 12, .mcs = 9, .destination = 77};

// What holds for one Phy holds for the other.
class EitherPhyTest : public testing::TestWithParam<Kind>, protected Field {
protected:
    EitherPhyTest() : Field(GetParam()) {}

    Blocks hear_repeat(int repeat, RadioIndex sender, const Bytes& block) {
        DataFormat format = voice;
        format.repeat = format.pool_subframe = repeat;
        send(sender, DataTransmission{format, block});
        return hear(format);
    }

    static constexpr int trials = 30;
    const Bytes ours = random_block(voice, random);
    const Bytes theirs = random_block(voice, random);
};

INSTANTIATE_TEST_SUITE_P(Fidelity, EitherPhyTest, testing::Values(Kind::iq, Kind::model),
                         [](const auto& test) { return test.param == Kind::iq ? "iq" : "model"; });

TEST_P(EitherPhyTest, DeliversABlockOnceForItsFourRepeats) {
    const RadioIndex sender = add(100);
    EXPECT_EQ(hear_repeat(0, sender, ours), Blocks{ours});
    for (int repeat = 1; repeat < repeats_per_block; ++repeat) {
        EXPECT_EQ(hear_repeat(repeat, sender, ours), Blocks{});
    }
    EXPECT_EQ(hear_repeat(0, sender, ours), Blocks{ours});
}

TEST_P(EitherPhyTest, DeliversAnSciOnceWithItsSnr) {
    // 23 dBm, less 113 dB, over -112.4 dBm of noise; the sender's own error floor lies 43 dB down.
    constexpr double link_budget_db = 22.4;
    constexpr double estimate_tolerance_db = 3;
    const RadioIndex sender = add(1000);
    send(sender, ControlTransmission{sci, 2});
    const auto first = hear(ControlCandidate{5, 2, false});
    ASSERT_EQ(first.size(), 1U);
    EXPECT_EQ(first[0].sci, sci);
    EXPECT_EQ(first[0].resource, 5);
    EXPECT_NEAR(Db::from_ratio(first[0].snr).value, link_budget_db, estimate_tolerance_db);
    send(sender, ControlTransmission{sci, 9});
    EXPECT_TRUE(hear(ControlCandidate{5, 9, true}).empty());
}

TEST_P(EitherPhyTest, ACandidateDecodesOnlyItsOwnFormat) {
    const RadioIndex sender = add(100);
    for (const DataFormat& wrong :
         {DataFormat{{1, 6}, 9, 77}, DataFormat{{0, 6}, 8, 77}, DataFormat{{0, 6}, 9, 78}, DataFormat{{0, 6}, 9, 77, 1},
          DataFormat{{0, 6}, 9, 77, 0, 1}, DataFormat{{0, 7}, 9, 77}, DataFormat{{0, 6}, 21, 77}}) {
        send(sender, DataTransmission{voice, ours});
        EXPECT_EQ(hear(wrong), Blocks{});
    }
    for (const int prb : {-1, 1, 200}) {
        send(sender, ControlTransmission{sci, 2});
        EXPECT_TRUE(hear(ControlCandidate{0, prb}).empty());
    }
}

TEST_P(EitherPhyTest, RefusesWhatTheCarrierCannotHold) {
    EXPECT_THROW(send(0, ControlTransmission{sci, 15}), std::invalid_argument);
    EXPECT_THROW(send(0, DataTransmission{voice, Bytes(3)}), std::invalid_argument);
}

TEST_P(EitherPhyTest, HearsNothingWhileItTransmitsButStillBeginsANewBlock) {
    const RadioIndex sender = add(100);
    ASSERT_EQ(hear_repeat(0, sender, ours), Blocks{ours});
    send(0, ControlTransmission{sci, 14});
    EXPECT_EQ(hear_repeat(0, sender, ours), Blocks{});
    EXPECT_EQ(hear_repeat(1, sender, ours), Blocks{ours});
}

TEST_P(EitherPhyTest, TwoSendersOnAlternateRepeatsBothGetThroughByCombining) {
    // Too far for any one repeat.
    const RadioIndex one = add(2150);
    const RadioIndex other = add(-2150);
    EXPECT_EQ(hear_repeat(0, one, ours), Blocks{});
    EXPECT_EQ(hear_repeat(1, other, theirs), Blocks{});
    EXPECT_EQ(hear_repeat(2, one, ours), Blocks{ours});
    EXPECT_EQ(hear_repeat(3, other, theirs), Blocks{theirs});
}

TEST_P(EitherPhyTest, FourRepeatsReachWhereTwoDoNot) {
    add(2700);
    EXPECT_EQ(block_rate(trials, voice, 2), 0);
    EXPECT_EQ(block_rate(trials, voice, 4), 1);
}

TEST_P(EitherPhyTest, TheTwoTransmissionsOfAnSciAreCombined) {
    // Two chances alone would give 1 - (1 - p)^2.
    constexpr int many = 300;
    constexpr double least_gain = 0.1;
    add(4400);
    const double missed_alone = 1 - sci_rate(many, 1);
    EXPECT_GT(sci_rate(many, 2), 1 - missed_alone * missed_alone + least_gain);
}

TEST_P(EitherPhyTest, TheStrongerOfTwoCapturesAResourceAndEqualsLoseIt) {
    constexpr double most_ties_won = 0.2;
    add(100);
    const RadioIndex rival = add(200);
    EXPECT_EQ(block_rate(trials, voice, 4), 1);
    EXPECT_EQ(sci_rate(trials, 2), 1);
    site.place(rival, {-100, 0});
    EXPECT_LE(block_rate(trials, voice, 4), most_ties_won);
    EXPECT_LE(sci_rate(trials, 2), most_ties_won);
    site.place(rival, {50, 0});
    EXPECT_EQ(block_rate(trials, voice, 4), 0);
}

TEST_P(EitherPhyTest, ANearSenderOnOtherBlocksDrownsAFarOneUnlessItIsBlocked) {
    add(1000);
    const RadioIndex neighbour = add(200);
    EXPECT_EQ(block_rate(trials, voice, 4, beside_voice), 1);
    site.place(neighbour, {30, 0});
    EXPECT_EQ(block_rate(trials, voice, 4, beside_voice), 0);
    site.set_blocked(0, neighbour, true);
    EXPECT_EQ(block_rate(trials, voice, 4, beside_voice), 1);
}

TEST_P(EitherPhyTest, PowerOffCancelsOnlyWhatHasNotBegun) {
    const RadioIndex sender = add(100);
    const RadioIndex bystander = add(100);
    radio(sender).transmit(0, DataTransmission{voice, ours});
    radio(sender).transmit(1, DataTransmission{voice, theirs});
    const DataCandidate candidate{0, voice};
    radio(bystander).receive(0, {.data = {&candidate, 1}});
    power_off(sender);
    EXPECT_EQ(hear(voice), Blocks{ours});
    EXPECT_EQ(hear(voice), Blocks{});
}

TEST_P(EitherPhyTest, LossTakesEachTransmissionOnItsOwn) {
    constexpr int many = 300;
    constexpr double sampling_tolerance = 0.08;
    Field lossy(GetParam(), {.loss = 0.6}, Bandwidth::mhz_1_4);
    lossy.add(100);
    EXPECT_NEAR(lossy.block_rate(many, voice, 1), 1 - 0.6, sampling_tolerance);
    EXPECT_NEAR(lossy.block_rate(many, voice, 4), 1 - std::pow(0.6, 4), sampling_tolerance);
    EXPECT_NEAR(lossy.sci_rate(many, 2), 1 - std::pow(0.6, 2), sampling_tolerance);
}

TEST_P(EitherPhyTest, ALostTransmissionStillInterferes) {
    Field lossy(GetParam(), {.loss = 0.5}, Bandwidth::mhz_1_4);
    lossy.add(100);
    lossy.add(20);
    EXPECT_EQ(lossy.block_rate(trials, voice, 4), 0);
}

TEST_P(EitherPhyTest, ANearSenderSurvivesEveryKindOfFading) {
    constexpr double least_rate = 0.95;
    constexpr double least_rate_at_top_speed = 0.85;
    for (const auto profile : {FadingProfile::epa, FadingProfile::eva, FadingProfile::etu}) {
        Field faded(GetParam(), {.fading = profile});
        faded.add(100);
        EXPECT_GE(faded.block_rate(100, voice, 1), least_rate);
        EXPECT_GE(faded.block_rate(100, {.prbs = {0, 15}, .mcs = 20}, 1), least_rate_at_top_speed);
    }
}

TEST(ModelPhyTest, DecisionsDoNotDependOnWhoAsksFirst) {
    const auto outcomes = [](std::initializer_list<RadioIndex> order, std::uint64_t seed) {
        Field field(Kind::model, {.loss = 0.2, .fading = FadingProfile::eva}, Bandwidth::mhz_3, seed);
        const RadioIndex sender = field.add(1800);
        field.add(3600);
        const DataCandidate candidate{0, voice};
        std::map<RadioIndex, std::vector<std::size_t>> decoded;
        for (; field.now < 200; ++field.now) {
            field.send(sender, DataTransmission{voice, random_block(voice, field.random)});
            for (const RadioIndex listener : order) {
                decoded[listener].push_back(
                    field.radio(listener).receive(field.now, {.data = {&candidate, 1}}).data.size());
            }
        }
        return decoded;
    };
    const auto both = outcomes({0, 2}, 1);
    EXPECT_EQ(both, outcomes({2, 0}, 1));
    EXPECT_EQ(both.at(2), outcomes({2}, 1).at(2));
    EXPECT_NE(both.at(0), both.at(2));
    EXPECT_NE(both, outcomes({0, 2}, 2));
}

TEST(ModelPhyTest, ADelayThatTheReceiverFollowsCostsNothing) {
    const auto shortfall_db = [](double distance) {
        Field field(Kind::model);
        field.send(field.add(distance), ControlTransmission{sci, 0});
        const ModelMedium::Arrival arrival = field.model.listen(0, {}).front();
        return Db::from_ratio(field.model.disturbance(arrival).noise * arrival.power).value;
    };
    constexpr double tolerance_db = 0.05;
    EXPECT_NEAR(shortfall_db(1400), 0, tolerance_db);
    EXPECT_NEAR(shortfall_db(7000), 0, tolerance_db);
}

TEST(ModelPhyTest, MemoryIsBoundedAndAReceiverMayLagSixtyTwoMilliseconds) {
    constexpr std::size_t most_emissions = 75;
    Field field(Kind::model);
    const RadioIndex sender = field.add(100);
    for (; field.now <= 1000; ++field.now) {
        field.send(sender, ControlTransmission{sci, 0});
    }
    EXPECT_LE(field.model.emissions_held(), most_emissions);
    field.now = 938;
    EXPECT_EQ(field.hear(ControlCandidate{}).size(), 1U);
}

TEST(ErrorCurvesTest, EveryFormatGainsFromEachRepeat) {
    // The detector's threshold leaves the narrowest blocks little to gain from the last one.
    constexpr double measuring_tolerance_db = 0.3;
    for (int mcs = 0; mcs <= highest_mcs; ++mcs) {
        for (int prbs = 1; prbs <= prb_count(Bandwidth::mhz_20); ++prbs) {
            if (!is_valid_allocation(Bandwidth::mhz_20, {0, prbs}, mcs)) {
                continue;
            }
            const auto midpoint = [&](int count) {
                return ErrorCurves::data(mcs, prbs).in_noise(first_repeats(count)).midpoint;
            };
            for (int count = 2; count <= repeats_per_block; ++count) {
                EXPECT_LT(midpoint(count), midpoint(count - 1) + measuring_tolerance_db) << mcs << " on " << prbs;
            }
        }
    }
}

}  // namespace
}  // namespace talkaround::radio::model_phy_test
