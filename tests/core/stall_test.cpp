#include <gmock/gmock.h>

#include "tests/core/floor_test.hpp"

namespace talkaround::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::IsEmpty;

class StallTest : public FloorTest {
protected:
    StallTest() : FloorTest({.queue = 3}) {}

    /// Ada's station keeps its state, and gets neither time nor frames. Her link forgets what it had to send.
    void freeze() {
        frozen = std::move(ada.station);
        ada.crash();
        ada.forget();
        ada.sent.clear();
    }

    void wake() {
        ada.station = std::move(frozen);
        crew.run_for(1s);
    }

    std::unique_ptr<Station> frozen;
};

TEST_F(StallTest, AWokenTalkerIsToldAndLeavesTheFloorToWhoeverHasIt) {
    talk(ada);
    crew.run_for(2s);
    freeze();
    crew.run_for(600ms);
    talk(ben);
    wake();
    EXPECT_THAT(ada.story(), ElementsAre("ceased stalled", "hears ben"));
    EXPECT_THAT(ada.sent, ElementsAre(testing::VariantWith<message::Ceased>(testing::_)));
    EXPECT_TRUE(ben.talking());
}

TEST_F(StallTest, AWokenTalkerMustPressAgainEvenOnAFreeFloor) {
    talk(ada);
    freeze();
    crew.run_for(450ms);
    wake();
    stop(ada);
    talk(ada);
    EXPECT_THAT(ada.story(), ElementsAre("ceased stalled", "granted"));
}

TEST_F(StallTest, AShortStallCostsNothing) {
    talk(ada);
    freeze();
    crew.run_for(300ms);
    wake();
    EXPECT_THAT(ada.all<event::Ceased>(), IsEmpty());
    EXPECT_THAT(ben.story(), ElementsAre("hears ada"));
}

TEST_F(StallTest, APressThatWaitedForTheTailIsNotGrantedOnWaking) {
    talk(ada);
    ada.release();
    ada.press();
    freeze();
    crew.run_for(5s);
    wake();
    EXPECT_THAT(ada.story(), ElementsAre("ceased stalled", "denied no_resources"));
}

TEST_F(StallTest, AWokenWaiterHasLostItsPlace) {
    talk(chief);
    talk(ada);
    talk(ben);
    freeze();
    stop(chief);
    wake();
    EXPECT_THAT(ada.story(), Contains("denied no_resources"));
    EXPECT_THAT(ada.sent, ElementsAre(testing::VariantWith<message::Ceased>(testing::_)));
    EXPECT_TRUE(ben.talking());
}

TEST_F(StallTest, AWokenRequesterNeverWinsTheLotAgainstOneWhoWasGrantedMeanwhile) {
    for (int trial = 0; trial < 12; ++trial) {
        ada.press();
        crew.run_for(41ms);
        freeze();
        crew.run_for(300ms);
        ben.press();
        crew.run_for(90ms);
        ASSERT_TRUE(ben.talking());
        wake();
        EXPECT_THAT(ada.story(), Contains("hears ben"));
        EXPECT_TRUE(ben.talking());
        stop(ada);
        stop(ben);
    }
}

TEST_F(StallTest, AWokenRequesterAsksAgainUnlessTheRequestIsTooOld) {
    for (const auto& [stall, outcome] : {std::pair{300ms, "granted"}, std::pair{5000ms, "denied no_resources"}}) {
        ada.press();
        freeze();
        crew.run_for(stall);
        wake();
        EXPECT_THAT(ada.story(), ElementsAre(outcome));
        stop(ada);
    }
}

TEST_F(StallTest, AWokenTalkerInAPrivateCallIsToldAndCanCallAgain) {
    talk(ada, {peer("ben")});
    freeze();
    crew.run_for(2min);
    wake();
    EXPECT_THAT(ada.story(), ElementsAre("ceased stalled"));
    stop(ada);
    talk(ada, {peer("ben")});
    EXPECT_EQ(ben.story().back(), "hears ada");
}

TEST_F(StallTest, AWokenCallerDoesNotRingThePeerForACallThatItHasGivenUp) {
    ada.press({peer("ben")});
    freeze();
    crew.run_for(5s);
    wake();
    EXPECT_THAT(ada.story(), ElementsAre("ended no_answer", "denied no_answer"));
    EXPECT_THAT(ben.story(), ElementsAre());
}

}  // namespace
}  // namespace talkaround::test
