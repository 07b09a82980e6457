#include "radio/mac/mode2/sharing.hpp"

#include <gtest/gtest.h>

#include "radio/mac/rate.hpp"
#include "sharing_trial.hpp"

namespace talkaround::app {
namespace {
namespace sharing_test {

using namespace radio;

SharingFigures trial(Sharing sharing, std::size_t talking) {
    return sharing_trial({.access = Access::mode2, .sharing = sharing}, talking, 3, 5s);
}

TEST(Sharing, ALowPoolHoldsDataBackOnAnIdleCarrierAndASharedOneDoesNot) {
    const double pooled = trial(Sharing::static_pools, 0).megabits;
    EXPECT_GT(pooled, 0.5);
    EXPECT_NEAR(trial(Sharing::restricted, 0).megabits, pooled, 0.1);
    EXPECT_GT(trial(Sharing::persistence, 0).megabits, 2.5 * pooled);
    EXPECT_GT(trial(Sharing::defer, 0).megabits, 2.5 * pooled);
}

TEST(Sharing, BesideVoiceDeferralCarriesMoreThanPersistenceAndSparesTheVoice) {
    const SharingFigures deferring = trial(Sharing::defer, 2);
    EXPECT_LT(deferring.voice_lost, 0.01);
    EXPECT_GT(deferring.megabits, 1.2);
    EXPECT_LT(trial(Sharing::persistence, 2).megabits, deferring.megabits);
}

TEST(Sharing, ManyTalkersLeaveDeferredDataAsMuchAsAPoolWould) {
    const SharingFigures deferring = trial(Sharing::defer, 12);
    EXPECT_LT(deferring.voice_lost, 0.01);
    EXPECT_GT(deferring.megabits, 0.5);
}

TEST(Sharing, TheTimingAdvanceFieldHoldsTagPriorityAndMark) {
    const Sci sci{.timing_advance = timing_advance_for(0x55, {PacketPriority::message, true})};
    EXPECT_EQ(sci.timing_advance, 0b1'101'1010101);
    EXPECT_EQ(stream_tag(sci), 0x55);
    EXPECT_EQ(entitlement_of(sci).priority, PacketPriority::message);
    EXPECT_TRUE(entitlement_of(sci).preempts);
}

TEST(Sharing, BulkGivesWayInTheSamePeriodAndGoesRoundInTheNext) {
    const SharingRules rules(Sharing::defer);
    const std::array voice{Assignment{
        .sci = {.prbs = {6, 6}, .timing_advance = timing_advance_for(1, {})}, .mask = 0b101, .confirmed = 9}};
    const Sci bulk{.prbs = {0, 25}, .timing_advance = timing_advance_for(2, {PacketPriority::bulk})};
    EXPECT_EQ(rules.silenced(bulk, voice, 9), 0b101);
    Random random(1);
    const DataResource room = *rules.room_for_bulk({0, 25}, 2, true, voice, 10, random);
    EXPECT_EQ(room.mask & 0b101, 0);
    EXPECT_EQ(std::popcount(room.mask), 4);
    EXPECT_EQ(rules.room_for_bulk({0, 25}, 2, true, {}, 10, random)->mask, 0xFF);
}

TEST(Sharing, RoutineVoiceFallsSilentOnlyForTheMark) {
    const SharingRules rules(Sharing::defer);
    const Sci routine{.prbs = {0, 6}, .timing_advance = timing_advance_for(2, {})};
    for (const bool marked : {false, true}) {
        const Sci other{.prbs = {0, 6},
                        .timing_advance = timing_advance_for(1, {PacketPriority::emergency_voice, marked})};
        EXPECT_EQ(rules.silenced(routine, std::array{Assignment{.sci = other, .mask = 0b11, .confirmed = 9}}, 9),
                  marked ? 0b11 : 0);
    }
}

TEST(Sharing, AStreamThatHasEndedDoesNotLiveOnTheBlocksOfAnotherInItsPlace) {
    Assignments assignments;
    assignments.add({.sci = {.prbs = {0, 6}, .trp = 8, .timing_advance = 1}}, 4);
    assignments.add({.sci = {.prbs = {0, 6}, .trp = 8, .timing_advance = 2}}, 5);
    ASSERT_EQ(assignments.all().size(), 1);
    EXPECT_EQ(stream_tag(assignments.all().front().sci), 2);
}

TEST(Rate, RisesWithTheSignalFromThatOfVoice) {
    EXPECT_EQ(fastest_rate(Db{-10}, 50, 4), Rate{});
    EXPECT_EQ(fastest_rate(Db{40}, 50, 4), (Rate{50, highest_mcs, 4}));
    EXPECT_EQ(fastest_rate(Db{40}, 48, 1), (Rate{48, 18, 1}));
    double before = 0;
    for (int signal = -10; signal < 40; ++signal) {
        const Rate rate = fastest_rate(Db{1.0 * signal}, 50, 1);
        const double bytes = static_cast<double>(transport_block_bytes(rate.mcs, rate.prbs)) / rate.repeats;
        EXPECT_GE(bytes, before);
        before = bytes;
    }
}

}  // namespace sharing_test
}  // namespace
}  // namespace talkaround::app
