#include "on_both_macs.hpp"

namespace talkaround::app {
namespace {
namespace relay_test {

using testing::IsEmpty;
using testing::SizeIs;

class RelayTest : public OnBothMacs {
protected:
    void crew_with_relays(std::size_t members, std::initializer_list<std::size_t> relays) {
        field.add_crew(members);
        for (const std::size_t unit : relays) {
            field.scenario.units[unit].relay = true;
        }
    }

    /// 0 and 1 cannot hear each other, and the rest are relays that hear everybody.
    void diamond(std::size_t members) {
        field.add_crew(members);
        for (std::size_t unit = 2; unit < members; ++unit) {
            field.scenario.units[unit].relay = true;
        }
        field.block(0, 1);
        field.run_for(8s);
    }

    std::vector<std::size_t> relaying() {
        std::vector<std::size_t> units;
        for (std::size_t unit = 0; unit < field.scenario.units.size(); ++unit) {
            if (field.last<event::Relaying>(unit)) {
                units.push_back(unit);
            }
        }
        return units;
    }
};

INSTANTIATE_TEST_SUITE_P(Macs, RelayTest, both_macs(), name_of_mac);

TEST_P(RelayTest, SpeechCrossesThreeHopsAndNoMore) {
    crew_with_relays(5, {1, 2, 3});
    field.chain({0, 1, 2, 3, 4});
    settle();
    talk(0, 2s);
    ASSERT_THAT(field.all<event::TalkerEnd>(3), SizeIs(1));
    EXPECT_GE(field.last<event::TalkerEnd>(3)->frames, 88);
    EXPECT_THAT(field.all<event::TalkerStart>(4), IsEmpty());
}

TEST_P(RelayTest, AFileCrossesTwoRelaysThatHaveNoKey) {
    field.add_crew(2);
    crew_with_relays(2, {2, 3});
    field.chain({0, 2, 3, 1});
    field.run_for(10s);
    const MessageContent file = field.some_file(300'000);
    field.send(0, file);
    ASSERT_LT(field.await<event::SendEnded>(0, 30s), 15s);
    EXPECT_EQ(*field.last<event::Received>(1)->content.bytes, *file.bytes);
    EXPECT_THAT(field.all<event::Received>(2), IsEmpty());
}

TEST_P(RelayTest, OfSeveralInReachOneRepeatsAndAnotherTakesOverWhenItDies) {
    diamond(5);
    field.press(0);
    field.run_for(1s);
    ASSERT_THAT(relaying(), SizeIs(1));
    field.power(relaying().front(), false);
    field.run_for(2s);
    field.release(0);
    field.run_for(1s);
    ASSERT_THAT(field.all<event::TalkerEnd>(1), SizeIs(1));
    EXPECT_GE(field.last<event::TalkerEnd>(1)->frames, 135);
}

TEST_P(RelayTest, OneIsNotSilencedByAnotherThatMissesItsListener) {
    crew_with_relays(5, {3, 4});
    for (const auto& [one, other] : {std::pair{0, 1}, {0, 2}, {1, 2}, {3, 2}, {4, 1}}) {
        field.block(one, other);
    }
    field.run_for(8s);
    talk(0, 1s);
    EXPECT_THAT(field.all<event::TalkerEnd>(1), SizeIs(1));
    EXPECT_THAT(field.all<event::TalkerEnd>(2), SizeIs(1));
}

TEST_P(RelayTest, ARingOfRelaysRepeatsNoFrameTwice) {
    field.scenario.radio.presence = false;
    diamond(4);
    talk(0, 1s);
    const std::uint64_t repeated = link(2).relay.repeated;
    // Speech, and a dozen floor messages.
    EXPECT_LT(repeated, 50 + 15);
    field.run_for(3s);
    EXPECT_EQ(link(2).relay.repeated, repeated);
    EXPECT_LE(field.last<event::TalkerEnd>(1)->frames, 50);
    EXPECT_THAT(field.all<event::DuplicateIdentity>(0), IsEmpty());
}

TEST_P(RelayTest, AQueueWorksAcrossTwoRelays) {
    crew_with_relays(4, {1, 2});
    field.scenario.groups[0].rules.queue = 3;
    field.chain({0, 1, 2, 3});
    settle();
    field.press(0);
    field.run_for(1s);
    field.press(3);
    field.run_for(3s);
    EXPECT_THAT(field.all<event::Queued>(3), SizeIs(1));
    EXPECT_THAT(field.all<event::Granted>(3), IsEmpty());
    field.release(0);
    EXPECT_LT(field.await<event::Granted>(3, 2s), 500ms);
}

TEST_P(RelayTest, TwoGatewaysJoinTwoSitesWithoutALoop) {
    field.add_crew(4);
    for (const std::size_t unit : {1, 2}) {
        field.scenario.units[unit].gateway = true;
        field.scenario.units[unit].path = WorkScope::both;
    }
    field.scenario.units[2].position.east += 50'000;
    field.scenario.units[3].position.east += 50'000;
    settle();
    talk(0, 1s);
    EXPECT_GE(field.last<event::TalkerEnd>(3)->frames, 45);
    EXPECT_LT(link(1).relay.repeated, 50 + 25);
    field.command(3, command::Send{Audience{Audience::Kind::peer, "0"}, field.some_file(50'000)});
    EXPECT_LT(field.await<event::Received>(0, 10s), 5s);
}

TEST_P(RelayTest, AFileComesFromBehindASlowNetworkAndTwoRelays) {
    crew_with_relays(5, {2, 3});
    field.scenario.network.delay = 200ms;
    field.scenario.units[0].wired = true;
    field.scenario.units[1].gateway = true;
    field.chain({1, 2, 3, 4});
    settle();
    field.command(0, command::Send{Audience{Audience::Kind::peer, "4"}, field.some_file(20'000)});
    EXPECT_LT(field.await<event::Received>(4, 20s), 10s);
}

TEST_P(RelayTest, OneWhoUsesBothPathsIsHeardBehindARelayOrAGatewayThatHasItFromBoth) {
    for (const bool gateway : {false, true}) {
        FieldExercise site(3);
        site.scenario.radio.access = GetParam();
        site.add_crew(3);
        site.scenario.units[0].path = site.scenario.units[1].path = WorkScope::both;
        (gateway ? site.scenario.units[1].gateway : site.scenario.units[1].relay) = true;
        site.block(0, 2);
        site.run_for(5s);
        site.press(0);
        site.run_for(2s);
        site.release(0);
        site.run_for(1s);
        EXPECT_GE(site.last<event::TalkerEnd>(2).value_or(event::TalkerEnd{}).frames, 90) << gateway;
    }
}

TEST_P(RelayTest, AMaydayTakesARelayFromAnotherGroupsRoutineTalk) {
    for (std::uint64_t seed = 1; seed <= 10; ++seed) {
        FieldExercise site(seed);
        site.scenario.radio.access = GetParam();
        site.add_crew(3);
        site.add_crew(2);
        site.scenario.units[2].relay = true;
        for (const auto& [one, other] : {std::pair{0, 1}, {0, 4}, {3, 1}, {3, 4}}) {
            site.block(one, other);
        }
        site.run_for(10s);
        site.press(0);
        site.run_for(1s);
        site.command(3, command::Press{.urgency = Urgency::emergency});
        EXPECT_LT(site.await<event::TalkerStart>(4, 2s), 700ms) << seed;
    }
}

// A steady tone has no pause in which a gap could hide.
TEST_P(RelayTest, APathChangesInMidBurstWithoutAGap) {
    field.add_crew(2);
    for (UnitPlan& unit : field.scenario.units) {
        unit.path = WorkScope::network;
        unit.record = true;
    }
    settle();
    audio::Sound tone(audio::samples_in(8s));
    for (std::size_t at = 0; at < tone.size(); ++at) {
        tone[at] = 0.3F * std::sin(0.2F * static_cast<float>(at % 3142));
    }
    field.exercise().perform(
        0, action::Operate{request::Say{.sound = std::make_shared<const audio::Sound>(tone), .holds = true}});
    field.run_for(1s);
    const std::vector<Action> changes{action::Network{false}, action::Network{true},
                                      action::Operate{command::ChoosePath{WorkScope::direct}},
                                      action::Operate{command::ChoosePath{WorkScope::both}}, action::Network{false}};
    for (const Action& change : changes) {
        field.exercise().perform(0, change);
        std::vector<double> energies;
        for (int frame = 0; frame < 50; ++frame) {
            double& energy = energies.emplace_back();
            for (int tick = 0; tick < 20; ++tick) {
                field.run_for(1ms);
                for (const float sample : field.exercise().heard(1)) {
                    energy += sample * sample;
                }
            }
        }
        EXPECT_GT(std::ranges::min(energies), std::ranges::max(energies) / 4) << &change - changes.data();
    }
    field.release(0);
    field.run_for(1s);
    EXPECT_THAT(field.all<event::PathChanged>(0), SizeIs(1 + changes.size()));
    EXPECT_EQ(field.last<event::TalkerEnd>(1)->lost, 0);
}

}  // namespace relay_test
}  // namespace
}  // namespace talkaround::app
