#include "tests/core/floor_test.hpp"

#include <algorithm>

#include <gmock/gmock.h>

namespace talkaround::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::Not;

template <class Message>
std::ptrdiff_t count_sent(const Crew::Radio& radio) {
    return std::ranges::count_if(radio.sent, [](const auto& one) { return std::holds_alternative<Message>(one); });
}

TEST_F(FloorTest, ABurstIsGrantedHeardWholeAndEnded) {
    talk(ada);
    stop(ada);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "ceased released"));
    EXPECT_LE(ada.when("granted"), Instant{mode2_timing.latency});
    EXPECT_THAT(ben.story(), ElementsAre("hears ada", "ada ceased", "floor_free"));
    const auto& end = *ben.events.at(1).as<event::TalkerEnd>();
    EXPECT_EQ(end.frames, std::get<message::Ceased>(ada.sent.back()).frames);
    EXPECT_EQ(end.frames, std::ssize(ben.played));
    EXPECT_EQ(end.lost, 0);
}

TEST_F(FloorTest, ATalkerIsToldOnceWhenReceiptsStopAndOnceWhenTheyReturn) {
    talk(ada);
    crew.gives_receipts = false;
    const Instant cut = crew.now();
    crew.run_for(3s);
    crew.gives_receipts = true;
    crew.run_for(1s);
    stop(ada);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "unheard", "heard", "ceased released"));
    EXPECT_NEAR(to_milliseconds(ada.when("unheard") - cut), 600, 20);
}

TEST_F(FloorTest, EachBurstThatNobodyReceivesGetsItsOwnWarningAndNoneFollowsItsEnd) {
    crew.gives_receipts = false;
    talk(ada);
    stop(ada);
    talk(ada);
    stop(ada);
    ada.press();
    crew.run_for(300ms);
    stop(ada);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "unheard", "ceased released", "granted", "unheard",
                                         "ceased released", "granted", "ceased released"));
}

TEST_F(FloorTest, AGapInAnOverridingTalkersSpeechDoesNotBringBackTheOverriddenOne) {
    crew.block("ada", "chief");
    for (const char* name : {"ben", "cy", "captain", "observer", "cadet"}) {
        crew.deafen("ada", name);
    }
    talk(ada);
    talk(chief);
    crew.block("ben", "chief");
    crew.run_for(250ms);
    crew.block("ben", "chief", false);
    crew.run_for(1s);
    EXPECT_THAT(ben.story(), ElementsAre("hears ada", "ada displaced", "hears chief"));
}

TEST_F(FloorTest, LostFramesAreCountedAtBothEndsOfABurst) {
    int sent = 0;
    crew.refuses = [&](const OutgoingFrame& frame) {
        const bool is_voice = frame.priority == PacketPriority::voice;
        sent += is_voice ? 1 : 0;
        return is_voice && (sent <= 2 || sent > 40);
    };
    talk(ada);
    stop(ada);
    const auto& end = *ben.events.at(1).as<event::TalkerEnd>();
    EXPECT_EQ(end.frames, 38);
    EXPECT_EQ(end.lost, sent - 38);
}

TEST_F(FloorTest, ABusyFloorRefusesAnEqualWithoutAWordOnTheAir) {
    talk(ada);
    talk(ben);
    EXPECT_THAT(ben.story(), ElementsAre("hears ada", "denied floor_taken"));
    EXPECT_THAT(ben.sent, IsEmpty());
    stop(ada);
    EXPECT_FALSE(ben.talking()) << "a held button must not key up by itself";
}

TEST_F(FloorTest, AReleaseCountsAtEveryMomentOfARequest) {
    for (Duration held = 1ms; held < 130ms; held += 3ms) {
        ada.press();
        crew.run_for(held);
        ada.release();
        crew.run_for(30ms);
        EXPECT_FALSE(ada.talking()) << held.count();
        crew.run_for(100ms);
        talk(ben);
        EXPECT_TRUE(ben.talking()) << held.count();
        stop(ben);
    }
}

TEST_F(FloorTest, APressWhileTheLastTailDrainsStartsANewBurst) {
    talk(ada);
    ada.release();
    talk(ada);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "ceased released", "granted"));
}

TEST_F(FloorTest, HeldButtonDoesNotKeyUpAgainAfterTheTimeLimit) {
    talk(ada);
    crew.run_for(10s);
    talk(ada);  // An auto-repeat.
    EXPECT_THAT(ada.story(), ElementsAre("granted", "time_warning", "time_limit", "ceased time_limit"));
    EXPECT_EQ(ada.when("time_warning") - ada.when("granted"), 8s);
    EXPECT_EQ(ada.when("ceased time_limit") - ada.when("granted"), 10s);
    ada.release();
    talk(ada);
    EXPECT_TRUE(ada.talking());
}

TEST_F(FloorTest, PriorityOverridesAndUrgencyOverridesPriority) {
    talk(ada);
    talk(chief);
    talk(ben, {.urgency = Urgency::imminent_peril});
    talk(cy, {.urgency = Urgency::emergency});
    EXPECT_THAT(ada.story(), testing::IsSupersetOf({"overridden by chief", "ceased overridden", "hears chief"}));
    EXPECT_THAT(chief.story(), Contains("overridden by ben"));
    EXPECT_THAT(ben.story(), Contains("overridden by cy"));
    EXPECT_THAT(observer.story(), Not(Contains("floor_free")));
    EXPECT_TRUE(cy.talking());
    EXPECT_EQ(crew.talkers(), 1);
}

TEST_F(FloorTest, RequestsBeyondOnesRightsAreRefusedWithTheReason) {
    talk(observer);
    talk(crew["cadet"], {.urgency = Urgency::emergency});
    talk(ada, {.broadcast = true});
    talk(ben, {.microphone_live = false});
    EXPECT_THAT(observer.story(), ElementsAre("denied receive_only"));
    EXPECT_THAT(crew["cadet"].story(), ElementsAre("denied not_authorised"));
    EXPECT_THAT(ada.story(), ElementsAre("denied not_authorised"));
    EXPECT_THAT(ben.story(), ElementsAre("denied no_microphone"));
    EXPECT_THAT(crew.recorded, IsEmpty());
}

TEST(FloorRightsTest, AClaimedRankIsCheckedAgainstTheProvisionedOne) {
    Crew crew({{"ada", {.priority = 1}}, {"ben"}, {.name = "mallory", .believed_rights = Rights{.priority = 200}}});
    crew["ada"].press();
    crew.run_for(1s);
    crew["mallory"].press();
    crew.run_for(2s);
    EXPECT_THAT(crew["ada"].story(), ElementsAre("granted"));
    EXPECT_THAT(crew["ben"].story(), ElementsAre("hears ada"));
    EXPECT_GT(crew["ben"].refused(Refusal::beyond_rights), 0);
}

TEST_F(FloorTest, ALinkThatCannotSendRefusesRatherThanPermits) {
    crew.refuses = [](const OutgoingFrame&) { return true; };
    talk(ada);
    EXPECT_THAT(ada.story(), ElementsAre("denied no_resources"));
}

TEST_F(FloorTest, SimultaneousRequestsGoToOneAndFairly) {
    constexpr int rounds = 200;
    int won_by_ada = 0;
    for (int round = 0; round < rounds; ++round) {
        ada.forget();
        ben.forget();
        ada.press();
        ben.press();
        crew.run_for(200ms);
        ASSERT_EQ(crew.talkers(), 1);
        won_by_ada += ada.talking() ? 1 : 0;
        ASSERT_EQ((ada.talking() ? ben : ada).story().front(), "denied floor_taken");
        ada.release();
        ben.release();
        crew.run_for(200ms);
    }
    constexpr int four_deviations = 28;
    EXPECT_NEAR(won_by_ada, rounds / 2.0, four_deviations);
}

TEST_F(FloorTest, AListenerStopsAHiddenEqualAndKeepsTheFirstTalker) {
    crew.block("ada", "ben");
    talk(ada);
    talk(ben);
    EXPECT_THAT(ben.story(), ElementsAre("granted", "overridden by ada", "ceased double_talk"));
    EXPECT_LE(ben.when("ceased double_talk") - ben.when("granted"), 200ms);
    EXPECT_THAT(ada.story(), ElementsAre("granted"));
    EXPECT_THAT(cy.story(), ElementsAre("hears ada"));
}

TEST_F(FloorTest, AListenerGivesTheFloorToAHiddenSuperior) {
    crew.block("ada", "chief");
    talk(ada);
    talk(chief);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "overridden by chief", "ceased overridden"));
    EXPECT_LE(ada.when("ceased overridden") - chief.when("granted"), 200ms);
    EXPECT_TRUE(chief.talking());
}

TEST(FloorCrowdTest, FewOfManyListenersSpeakUp) {
    std::vector<Recruit> recruits{{"ada"}, {"ben"}};
    while (recruits.size() < 40) {
        recruits.push_back({"listener" + std::to_string(recruits.size())});
    }
    Crew crew(recruits);
    crew.block("ada", "ben");
    crew["ada"].press();
    constexpr int rounds = 10;
    for (int round = 0; round < rounds; ++round) {
        crew.run_for(600ms);
        crew["ben"].press();
        crew.run_for(400ms);
        EXPECT_FALSE(crew["ben"].talking());
        crew["ben"].release();
    }
    std::set<Bytes> on_air;
    for (const IncomingFrame& frame : crew.recorded) {
        if (frame.source > Layer2Id{2}) {
            on_air.insert(frame.payload);
        }
    }
    EXPECT_LE(on_air.size(), 5 * rounds);
}

TEST_F(FloorTest, WhenTwoPartsMeetTheHigherRankKeepsTheFloor) {
    for (const Recruit& recruit : engine_company) {
        crew.block("captain", recruit.name);
    }
    talk(ada);
    talk(captain);
    ASSERT_EQ(crew.talkers(), 2);
    for (const Recruit& recruit : engine_company) {
        crew.block("captain", recruit.name, false);
    }
    crew.run_for(200ms);
    EXPECT_THAT(ada.story(), Contains("overridden by captain"));
    EXPECT_THAT(captain.story(), ElementsAre("granted"));
}

TEST_F(FloorTest, ALateListenerLearnsWhoTalksAndIsRefused) {
    ben.power_off();
    talk(ada);
    ben.power_on();
    crew.run_for(300ms);
    ben.press();
    EXPECT_THAT(ben.story(), ElementsAre("hears ada", "denied floor_taken"));
}

TEST_F(FloorTest, SpeechThatComesBeforeTheClaimIsNotLost) {
    crew.block("ada", "ben");
    ada.press();
    crew.run_for(78ms);  // Two copies of the SETUP have gone; the third will come after the first words.
    crew.block("ada", "ben", false);
    crew.run_for(1s);
    ASSERT_THAT(ben.played, Not(IsEmpty()));
    EXPECT_EQ(ben.played.size(), cy.played.size());
}

TEST_F(FloorTest, EarlySpeechIsKeptAlsoWhenTheLastBurstsEndWasMissed) {
    talk(ada);
    crew.block("ada", "ben");
    stop(ada);
    ada.press();
    crew.run_for(150ms);  // Every copy of the SETUP has gone.
    crew.block("ada", "ben", false);
    ben.played.clear();
    cy.played.clear();
    crew.run_for(1s);
    EXPECT_NEAR(static_cast<double>(ben.played.size()), static_cast<double>(cy.played.size()), 1);
}

TEST_F(FloorTest, AVanishedTalkerFreesTheFloor) {
    talk(ada);
    ada.power_off();
    crew.run_for(700ms);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "ceased power_off"));
    EXPECT_THAT(ben.story(), ElementsAre("hears ada", "ada vanished", "floor_free"));
    talk(ben);
    EXPECT_TRUE(ben.talking());
}

TEST_F(FloorTest, AListenerWhoMissedTxCeasedDoesNotStopTheNextTalker) {
    talk(ada);
    crew.block("ada", "cy");
    ada.release();
    while (ben.when("ada ceased") == never) {
        crew.run_for(1ms);
    }
    talk(ben);
    EXPECT_TRUE(ben.talking());
    EXPECT_EQ(count_sent<message::Deny>(cy), 0);
    EXPECT_LE(cy.when("hears ben") - ben.when("granted"), 20ms);
}

TEST_F(FloorTest, ARecordedBurstPlayedBackIsRefused) {
    talk(ada);
    stop(ada);
    crew.run_for(10s);
    ben.forget();
    ben.played.clear();
    for (const IncomingFrame& frame : crew.recorded) {
        ben.station->receive(frame, crew.now());
    }
    talk(ben);
    EXPECT_THAT(ben.story(), ElementsAre("granted"));
    EXPECT_THAT(ben.played, IsEmpty());
}

TEST(FloorTimingTest, TimersStretchWithASlowLink) {
    Crew crew({{"ada"}, {"ben"}, {"cy"}}, {}, 1, {.turn = 400ms, .latency = 840ms, .jitter = 400ms});
    crew["ada"].press();
    crew["ben"].press();
    crew.run_for(20s);
    EXPECT_EQ(crew.talkers(), 1);
    EXPECT_EQ(crew["cy"].story().size(), 1);
}

class DualTest : public FloorTest, public testing::WithParamInterface<std::pair<Hear, Lines>> {
protected:
    DualTest() : FloorTest({.override_mode = OverrideMode::dual, .hear = GetParam().first}) {}
};

TEST_P(DualTest, BothTalkAndListenersGetWhatIsProvisioned) {
    talk(ada);
    talk(chief);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "overridden by chief"));
    EXPECT_EQ(crew.talkers(), 2);
    EXPECT_EQ(cy.story(), GetParam().second);
}

TEST_P(DualTest, AThirdTalkerRevokesTheLowest) {
    talk(ada);
    talk(captain);
    talk(chief);
    EXPECT_THAT(ada.story(), Contains("ceased overridden"));
    EXPECT_THAT(captain.story(), Contains("overridden by chief"));
    EXPECT_EQ(crew.talkers(), 2);
}

TEST_P(DualTest, AnOverriddenTalkerWhoMissedTheOverrideIsStillTold) {
    talk(ada);
    crew.block("ada", "chief");
    talk(chief);
    EXPECT_THAT(ada.story(), ElementsAre("granted", "overridden by chief"));
}

TEST_P(DualTest, AHiddenJuniorMayNotJoinInHoweverSoonItPresses) {
    crew.block("ada", "chief");
    for (const Duration later : {0ms, 120ms, 2000ms}) {
        chief.press();
        crew.run_for(later);
        ada.press();
        crew.run_for(400ms);
        EXPECT_FALSE(ada.talking());
        EXPECT_TRUE(chief.talking());
        ada.release();
        stop(chief);
    }
}

TEST_P(DualTest, TwoWhoBeganApartAreADoubleTalk) {
    crew.faults.loss = 1;
    talk(chief);
    talk(ada);
    crew.faults.loss = 0;
    crew.run_for(200ms);
    EXPECT_THAT(ada.story(), Contains("ceased overridden"));
}

INSTANTIATE_TEST_SUITE_P(Hear, DualTest,
                         testing::Values(std::pair{Hear::overriding,
                                                   Lines{"hears ada", "ada displaced", "hears chief"}},
                                         std::pair{Hear::overridden, Lines{"hears ada"}},
                                         std::pair{Hear::both, Lines{"hears ada", "hears chief"}}),
                         [](const auto& instance) { return std::to_string(instance.index); });

}  // namespace
}  // namespace talkaround::test
