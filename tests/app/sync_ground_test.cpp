// Synchronisation on untidy ground, on both MACs: long paths, deaf radios and crowds.

#include <gmock/gmock.h>

#include "tests/app/field_exercise.hpp"

namespace talkaround::app::sync_ground_test {
namespace {

using radio::Access;
using radio::Position;

class SyncGroundTest : public testing::TestWithParam<std::tuple<Access, std::uint64_t>>, public FieldExercise {
protected:
    SyncGroundTest() : FieldExercise(std::get<1>(GetParam())) { scenario.radio.access = std::get<0>(GetParam()); }

    void add_crew_at(const std::vector<Position>& places) {
        std::size_t unit = scenario.units.size();
        add_crew(places.size());
        for (const Position place : places) {
            scenario.units[unit++].position = place;
        }
    }

    // A noise source beside the unit, too weak to matter a few hundred metres away.
    void deafen(std::size_t unit, bool deaf = true) {
        const Position place = scenario.units[unit].position;
        exercise().perform(
            unit, action::Jam{Position{place.east + 2, place.north}, deaf ? std::optional{Dbm{0}} : std::nullopt});
    }

    void restart(std::size_t unit) {
        power(unit, false);
        run_for(2s + some_of(500ms));
        power(unit, true);
    }

    void expect_heard(std::size_t talker, const std::vector<std::size_t>& listeners) {
        const auto frames_at = [&](std::size_t listener) {
            int frames = 0;
            for (const event::TalkerEnd& end : all<event::TalkerEnd>(listener)) {
                frames += end.talker == scenario.units[talker].name ? end.frames : 0;
            }
            return frames;
        };
        press(talker);
        run_for(2s);
        release(talker);
        run_for(1s);
        for (const std::size_t listener : listeners) {
            EXPECT_GE(frames_at(listener), 90) << "from " << talker << " at " << listener;
        }
    }

    // The most by which any unit's timing differs from the first's, in microseconds.
    double spread() {
        double most = 0;
        for (std::size_t unit = 1; unit < scenario.units.size(); ++unit) {
            most = std::max(most, abs(offset(0, unit)) / 1us);
        }
        return most;
    }

    std::uint64_t shifts() {
        std::uint64_t all = 0;
        for (std::size_t unit = 0; unit < scenario.units.size(); ++unit) {
            all += counters(unit).shifts;
        }
        return all;
    }
};

INSTANTIATE_TEST_SUITE_P(MacsAndSeeds, SyncGroundTest,
                         testing::Combine(testing::Values(Access::mode2, Access::reservation),
                                          testing::Range<std::uint64_t>(1, 4)));

TEST_P(SyncGroundTest, AMemberWhoHearsItsSourceFromBeyondTheReachOfSpeechIsOnTimeWithItsNeighbour) {
    add_crew_at({{0, 0}, {1800, 0}, {3400, 0}, {3900, 0}});
    run_for(10s);
    EXPECT_LT(spread(), 2);
    expect_heard(2, {3});
    expect_heard(3, {2});
}

TEST_P(SyncGroundTest, AMemberWhoseSourceCannotHearItIsRangedByItsPeers) {
    add_crew_at({{0, 0}, {1000, 0}, {3000, 0}});
    exercise().perform(0, action::Jam{Position{-15, 0}, Dbm{-30}});
    run_for(10s);
    EXPECT_LT(spread(), 2);
}

TEST_P(SyncGroundTest, NeighboursWhoseTimingCameByAShortWayAndALongOneAreOnTime) {
    add_crew_at({{0, 0}, {0, 2800}, {2600, 2800}, {2600, 300}, {2400, 0}});
    chain({0, 1, 2, 3});
    block(1, 4);
    block(2, 4);
    block(3, 4);
    run_for(12s);
    EXPECT_LT(spread(), 3);
    block(3, 4, false);
    EXPECT_EQ(run_until([&] { return spread() > 3; }, 5s), 5s) << "a change of path moves no timing";
    expect_heard(3, {4});
}

TEST_P(SyncGroundTest, AMemberFarFromItsSourceIsOnTimeWithAnotherGroupThatHasGnssToo) {
    add_crew_at({{0, 0}, {3800, 0}});
    add_crew_at({{3850, 0}});
    scenario.units[0].gnss = scenario.units[2].gnss = true;
    run_for(15s);
    EXPECT_LT(spread(), 2);
}

TEST_P(SyncGroundTest, AVehicleThatDrivesAwayInFadingStaysOnTime) {
    add_crew(2);
    scenario.radio.conditions = {.loss = 0.1, .fading = radio::FadingProfile::eva};
    run_for(2s);
    for (int second = 1; second <= 100; ++second) {
        exercise().perform(1, action::Move{{30.0 * second, 0}});
        EXPECT_EQ(run_until([&] { return spread() > 6; }, 1s), 1s) << "after " << second << " s";
    }
}

TEST_P(SyncGroundTest, PartsOfAGroupAlignAcrossHopsThatCarryBeaconsAndNoNotices) {
    add_crew_at({{0, 0}, {11'100, 0}, {7400, 0}, {3700, 0}});
    block(0, 3);
    run_for(5s);
    block(0, 3, false);
    EXPECT_LT(run_until([&] { return aligned(); }, 10s), 10s);
    EXPECT_THAT(sources(), testing::ElementsAre("0"));
}

TEST_P(SyncGroundTest, AGroupWhoseSourceIsDeafStillAlignsWithABetterOne) {
    add_crew_at({{400, 0}, {0, 0}, {20, 0}});
    add_crew_at({{50'000, 0}});
    scenario.units[3].gnss = true;
    run_for(2s);
    deafen(0);
    exercise().perform(3, action::Move{{0, 50}});
    run_for(6s);
    EXPECT_LT(abs(offset(1, 3)) + abs(offset(2, 3)), 3us);
    expect_heard(0, {1, 2});
}

TEST_P(SyncGroundTest, TwoDeafRadiosWithTimingsOfTheirOwnAreHeardByACrewThatKeepsGnssTime) {
    add_crew_at({{0, 0}, {20, 0}, {400, 0}, {-400, 0}});
    scenario.units[0].gnss = true;
    run_for(2s);
    deafen(2);
    deafen(3);
    restart(2);
    restart(3);
    run_for(3s);
    expect_heard(2, {0, 1});
    expect_heard(3, {0, 1});
    EXPECT_EQ(shifts(), 0);

    deafen(2, false);
    deafen(3, false);
    EXPECT_LT(run_until([&] { return aligned(); }, 2s), 2s);
    EXPECT_EQ(run_until([&] { return !aligned(); }, 10s), 10s);
    EXPECT_EQ(shifts(), 2);
}

TEST_P(SyncGroundTest, ADeafRadioOfAnotherHomeGroupIsHeardOnAGroupThatItShares) {
    add_crew_at({{0, 0}, {20, 0}});
    add_crew_at({{400, 0}});
    scenario.units[0].groups.push_back({1});
    deafen(2);
    run_for(4s);
    expect_heard(2, {0});
}

TEST_P(SyncGroundTest, ASourceThatRestartsDeafIsHeard) {
    add_crew_at({{400, 0}, {0, 0}, {20, 0}});
    run_for(2s);
    deafen(0);
    restart(0);
    run_for(3s);
    expect_heard(0, {1, 2});
    const std::uint64_t settled = shifts();
    run_for(10s);
    EXPECT_EQ(shifts(), settled);
}

TEST_P(SyncGroundTest, AMemberThatHasDriftedWhileDeafIsHeard) {
    add_crew_at({{0, 0}, {400, 0}});
    scenario.radio.conditions.fading = radio::FadingProfile::etu;
    run_for(2s);
    deafen(1);
    run_until([&] { return spread() > 30; }, 600s);
    expect_heard(1, {0});
}

TEST_P(SyncGroundTest, AmongTwentyGroupsADeadSourceIsReplacedInSecondsAndNoLiveOneIs) {
    for (int group = 0; group < 20; ++group) {
        add_crew(3);
    }
    run_for(20s);
    const std::set<std::string> before = sources();
    EXPECT_THAT(before, testing::SizeIs(20));
    const std::string dead = last<event::Sync>(30).value_or(event::Sync{}).source;
    const std::size_t known = events.size();
    power(std::stoul(dead), false);
    run_for(8500ms);
    EXPECT_THAT(sources(), testing::AllOf(testing::SizeIs(20), testing::Not(testing::Contains(dead))));
    for (const Event& event : std::span{events}.subspan(known)) {
        if (const auto* sync = event.as<event::Sync>(); sync != nullptr && std::stoul(event.unit) / 3 != 10) {
            EXPECT_TRUE(before.contains(sync->source)) << "at unit " << event.unit;
        }
    }
}

class SyncGroundOnWaveformsTest : public SyncGroundTest {};

INSTANTIATE_TEST_SUITE_P(Macs, SyncGroundOnWaveformsTest,
                         testing::Combine(testing::Values(Access::mode2, Access::reservation),
                                          testing::Values(std::uint64_t{1})));

TEST_P(SyncGroundOnWaveformsTest, AFarMemberIsRangedAndADeafOneIsHeard) {
    add_crew_at({{0, 0}, {3400, 0}, {-1300, 0}});
    scenario.radio.fidelity = Fidelity::iq;
    scenario.radio.bandwidth = radio::Bandwidth::mhz_1_4;
    deafen(2);
    run_for(5s);
    EXPECT_LT(abs(offset(0, 1)), 2us);
    EXPECT_GT(abs(offset(0, 2)), 70us);
    expect_heard(2, {0});
}

}  // namespace
}  // namespace talkaround::app::sync_ground_test
