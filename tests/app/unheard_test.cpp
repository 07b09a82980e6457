// A talker is told when nobody plays its speech, and never while somebody does.

#include "on_both_macs.hpp"

namespace talkaround::app {
namespace {
namespace unheard_test {

using testing::IsEmpty;

class UnheardTest : public OnBothMacs {
protected:
    /// While unit 0 talks, two units lose each other and meet again.
    void expect_told_of_a_cut_between(std::size_t one, std::size_t other) {
        field.run_for(3s);
        EXPECT_THAT(field.all<event::Unheard>(0), IsEmpty());
        field.block(one, other);
        EXPECT_LT(field.await<event::Unheard>(0, 2s), 1s);
        field.block(one, other, false);
        EXPECT_LT(field.await<event::Heard>(0, 2s), 1s);
    }
};

INSTANTIATE_TEST_SUITE_P(Macs, UnheardTest, both_macs(), name_of_mac);

TEST_P(UnheardTest, ATalkerWhoLosesItsLastListenerIsToldAndToldOfTheReturn) {
    field.add_crew(3);
    field.scenario.radio.conditions.loss = 0.1;
    settle();
    field.press(0);
    field.block(0, 2);
    expect_told_of_a_cut_between(0, 1);
}

TEST_P(UnheardTest, SoIsOneInAPrivateCall) {
    field.add_crew(3);
    settle();
    field.command(0, command::Press{.audience = Audience{Audience::Kind::peer, "1"}});
    expect_told_of_a_cut_between(0, 1);
}

TEST_P(UnheardTest, ARelayThatReachesNobodyIsNoListener) {
    field.add_crew(2);
    field.add_crew(2);
    field.scenario.units[2].relay = field.scenario.units[3].relay = true;
    field.chain({0, 2, 3, 1});
    field.run_for(10s);
    field.press(0);
    expect_told_of_a_cut_between(3, 1);
}

TEST_P(UnheardTest, APrivateCallThroughTheSameRelayNeitherTakesNorGivesAMaydaysReceipts) {
    field.add_crew(4);
    field.add_crew(1);
    field.scenario.units[4].relay = true;
    for (const std::size_t far : {2, 3}) {
        field.block(0, far);
        field.block(1, far);
    }
    field.run_for(8s);
    field.command(1, command::Press{.audience = Audience{Audience::Kind::peer, "2"}});
    field.run_for(2s);
    field.command(0, command::Press{.urgency = Urgency::emergency});
    field.run_for(3s);
    EXPECT_THAT(field.all<event::Unheard>(0), IsEmpty());
    field.power(2, false);
    field.power(3, false);
    EXPECT_LT(field.await<event::Unheard>(0, 2s), 1s);
}

TEST_P(UnheardTest, AMemberWhoIsPlayingAnotherGroupIsNoListener) {
    field.add_crew(1);
    field.add_crew(2);
    field.scenario.units[1].groups.push_back({0});
    settle();
    field.press(2);
    field.run_for(1s);
    field.press(0);
    EXPECT_LT(field.await<event::Unheard>(0, 2s), 1s);
    field.release(2);
    EXPECT_LT(field.await<event::Heard>(0, 2s), 1s);
}

TEST_P(UnheardTest, OtherGroupsListenersDoNotPassForOurs) {
    field.add_crew(1);
    for (int group = 0; group < 8; ++group) {
        field.add_crew(2);
    }
    settle();
    for (std::size_t unit = 1; unit < 17; unit += 2) {
        field.press(unit);
        field.run_for(100ms);
    }
    field.press(0);
    EXPECT_LT(field.await<event::Unheard>(0, 2s), 1s);
    field.run_for(10s);
    EXPECT_THAT(field.all<event::Heard>(0), IsEmpty());
}

TEST_P(UnheardTest, TheReceiptsOfALargeCrewAddUp) {
    field.add_crew(30);
    settle();
    talk(0, 10s);
    EXPECT_THAT(field.all<event::Unheard>(0), IsEmpty());
    EXPECT_EQ(field.last<event::TalkerEnd>(29).value_or(event::TalkerEnd{.lost = 1}).lost, 0);
}

}  // namespace unheard_test
}  // namespace
}  // namespace talkaround::app
