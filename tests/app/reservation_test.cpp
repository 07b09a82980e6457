// The reservation MAC under whole radios: what their users are told, and what needs clocks of their own.

#include <gmock/gmock.h>

#include "tests/app/field_exercise.hpp"

namespace talkaround::app::reservation_test {
namespace {

class ReservationExerciseTest : public testing::TestWithParam<Fidelity>, public FieldExercise {
protected:
    ReservationExerciseTest() : FieldExercise(1) {
        scenario.radio = {
            .access = radio::Access::reservation, .fidelity = GetParam(), .bandwidth = radio::Bandwidth::mhz_1_4};
    }

    void line_up(std::initializer_list<double> places) {
        add_crew(places.size());
        for (std::size_t unit = 0; const double east : places) {
            scenario.units[unit++].position = {east, 0};
        }
    }

    std::uint64_t neighbours_of(std::size_t unit) {
        return exercise().counters(unit).link.reservation.neighbours_found;
    }
};

INSTANTIATE_TEST_SUITE_P(Fidelities, ReservationExerciseTest, testing::Values(Fidelity::model, Fidelity::iq),
                         [](const auto& fidelity) { return std::string{word_for(fidelity.param)}; });

TEST_P(ReservationExerciseTest, AMemberAtThreeKilometresIsHeard) {
    line_up({0, 3000});
    run_for(6s);
    press(1);
    run_for(2s);
    release(1);
    run_for(600ms);
    EXPECT_GT(last<event::TalkerEnd>(0).value_or(event::TalkerEnd{}).frames, 90);
}

TEST_P(ReservationExerciseTest, NeighboursAreFoundBeforeThereIsAFrameAndInsideOne) {
    line_up({0, 100, 200, 50'000});
    power(2, false);
    run_for(319ms);
    EXPECT_FALSE(exercise().timebase(0)->running());
    EXPECT_EQ(neighbours_of(0), 1);
    run_for(1s);
    power(2, true);
    run_for(3500ms);
    EXPECT_EQ(neighbours_of(0), 2);
    EXPECT_EQ(neighbours_of(3), 0);
}

TEST_P(ReservationExerciseTest, APrivateCallBeyondTheReachOfALargeBlockLosesNoSpeech) {
    line_up({0, 2500});
    run_for(5s);
    exercise().perform(1, action::Operate{command::Press{Audience{Audience::Kind::peer, "0"}}});
    run_for(1s);
    release(1);
    run_for(600ms);
    const event::TalkerEnd heard = last<event::TalkerEnd>(0).value_or(event::TalkerEnd{});
    EXPECT_GT(heard.frames, 35);
    EXPECT_EQ(heard.lost, 0);
}

TEST(ReservationFadingTest, TheLeakageOfOtherTalkersRefusesNoPress) {
    FieldExercise field(1);
    field.scenario.radio.conditions.fading = radio::FadingProfile::etu;
    constexpr std::size_t crew = 6;
    for (int count = 0; count < 8; ++count) {
        field.add_crew(crew);
    }
    field.run_for(8s);
    for (std::size_t unit = 0; unit < field.scenario.units.size(); unit += crew) {
        field.press(unit);
        field.run_for(100ms);
        EXPECT_TRUE(field.last<event::Granted>(unit)) << unit;
    }
}

// In about one trial of eight, the beacons that the lone one must follow fall in the slot that it sends in.
TEST(ReservationMeetingTest, ALoneTalkerComesToHearATimingThatItsOwnSlotHides) {
    for (std::uint64_t seed = 1; seed <= 40; ++seed) {
        FieldExercise field(seed);
        field.add_crew(2);
        field.block(0, 1);
        field.run_for(2s);
        field.press(0);
        field.press(1);
        field.run_for(500ms);
        field.block(0, 1, false);
        EXPECT_LT(field.run_until([&] { return field.aligned(); }, 10s), 10s) << seed;
    }
}

TEST(ReservationOverrideTest, AHigherRankTakesItsOwnFloorsChannelOnAFullCarrier) {
    FieldExercise field(1);
    field.scenario.radio = {.access = radio::Access::reservation, .bandwidth = radio::Bandwidth::mhz_1_4};
    for (int crew = 0; crew < 6; ++crew) {
        field.add_crew(2);
    }
    field.scenario.units[1].rights.priority = 9;
    field.run_for(6s);
    for (std::size_t unit = 0; unit < 12; unit += 2) {
        field.press(unit);
        field.run_for(300ms);
    }
    field.press(1);
    field.run_for(300ms);
    EXPECT_TRUE(field.last<event::Granted>(1));
    for (std::size_t unit = 0; unit < 12; unit += 2) {
        EXPECT_EQ(field.last<event::Ceased>(unit).has_value(), unit == 0) << unit;
    }
}

}  // namespace
}  // namespace talkaround::app::reservation_test
