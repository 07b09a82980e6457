// A far sender and a near one, at a listener who needs the far one. Which slot each draws depends on the seed.

#include <gmock/gmock.h>

#include "tests/app/field_exercise.hpp"

namespace talkaround::app::near_far_test {
namespace {

constexpr std::size_t caller = 0;
constexpr std::size_t chief = 1;

class NearFarTest : public testing::TestWithParam<std::uint64_t>, public FieldExercise {
protected:
    NearFarTest() : FieldExercise(GetParam()) {}

    void place(const std::vector<radio::Position>& places) {
        for (std::size_t unit = 0; unit < places.size(); ++unit) {
            scenario.units[unit].position = places[unit];
        }
    }

    /// Gives the share of a burst of 4 s that the chief plays.
    double share_heard(Urgency urgency) {
        events.clear();
        command(caller, command::Press{.urgency = urgency});
        run_for(4s);
        release(caller);
        run_for(1s);
        int frames = 0;
        for (const event::TalkerEnd& end : all<event::TalkerEnd>(chief)) {
            frames += end.talker == scenario.units[caller].name ? end.frames : 0;
        }
        return frames / 200.0;
    }

    /// Three other groups, each with a talker a few metres from the chief, and so one for each slot.
    void command_post() {
        for (int group = 0; group < 4; ++group) {
            add_crew(2);
        }
        place({{900, 0}, {0, 0}, {0, 2}, {-60, 0}, {3, 0}, {0, -60}, {-2, -2}, {0, 60}});
        run_for(4s);
    }

    void others_talk() {
        for (const std::size_t unit : {2, 4, 6}) {
            press(unit);
            run_for(150ms + some_of(40ms));
        }
    }
};

INSTANTIATE_TEST_SUITE_P(Seeds, NearFarTest, testing::Range<std::uint64_t>(1, 7));

TEST_P(NearFarTest, AMaydayIsHeardAtACommandPostWhereOthersAreTalking) {
    command_post();
    others_talk();
    EXPECT_GE(share_heard(Urgency::emergency), 0.9);
    for (const std::size_t unit : {2, 4, 6}) {
        EXPECT_FALSE(last<event::Ceased>(unit)) << "a near talker moves, and need not stop";
    }
}

TEST_P(NearFarTest, RoutineSpeechIsHeardThereToo) {
    command_post();
    others_talk();
    EXPECT_GE(share_heard(Urgency::normal), 0.85);
}

TEST_P(NearFarTest, ThoseWhoBeginLaterKeepOutOfAFarSendersSlot) {
    command_post();
    press(caller);
    run_for(1s);
    others_talk();
    run_for(2s);
    release(caller);
    run_for(1s);
    ASSERT_THAT(all<event::TalkerEnd>(chief), testing::SizeIs(1));
    EXPECT_LE(last<event::TalkerEnd>(chief)->lost, 12);
}

TEST_P(NearFarTest, ATalkerAtACommandPostGetsItsReceiptsThoughListenersBesideItAnswerOthers) {
    command_post();
    for (const std::size_t unit : {3, 5, 7}) {
        press(unit);
        run_for(150ms + some_of(40ms));
    }
    press(chief);
    run_for(5s);
    EXPECT_TRUE(last<event::TalkerStart>(caller));
    EXPECT_FALSE(last<event::Unheard>(chief));
}

TEST_P(NearFarTest, AMaydayOverridesATalkerWhoIsHiddenFromItAndBesideTheListener) {
    add_crew(3);
    place({{900, 0}, {0, 0}, {0, 2}});
    block(caller, 2);
    run_for(4s);
    press(2);
    run_for(1s + some_of(40ms));
    EXPECT_GE(share_heard(Urgency::emergency), 0.9);
    EXPECT_EQ(last<event::Ceased>(2).value_or(event::Ceased{}).reason, CeaseReason::overridden);
}

TEST_P(NearFarTest, AMaydayCrossesARelayThatIsCarryingAnotherGroupsTalk) {
    add_crew(2);
    add_crew(2);
    add_crew(1);
    scenario.units[4].relay = true;
    block(caller, chief);
    block(2, 3);
    run_for(8s);
    press(2);
    run_for(1s + some_of(40ms));
    EXPECT_GE(share_heard(Urgency::emergency), 0.9);
}

TEST_P(NearFarTest, AMaydayIsGrantedThoughATalkerAndTwoRelaysOfItsGroupHaveAllTheSlots) {
    add_crew(6);
    scenario.units[3].relay = scenario.units[4].relay = true;
    chain({2, 3, 4, 5});
    run_for(8s);
    press(2);
    run_for(1s + some_of(40ms));
    EXPECT_GE(share_heard(Urgency::emergency), 0.9);
}

}  // namespace
}  // namespace talkaround::app::near_far_test
