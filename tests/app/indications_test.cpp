// A simulated radio is the whole terminal: it has tones, a display and a button, and knows what a real one would.

#include <gmock/gmock.h>

#include "tests/app/field_exercise.hpp"

namespace talkaround::app::indications_test {
namespace {

using testing::ElementsAre;

class IndicationsTest : public testing::Test, public FieldExercise {
protected:
    IndicationsTest() : FieldExercise(1) {
        add_crew(3);
        scenario.groups[0].rules = {.time_limit = 3s, .time_warning = 1s};
        scenario.units[2].rights.priority = 9;
    }

    /// A unit's tones, and its displayed states in brackets.
    std::vector<std::string> indicated(const std::string& unit, Duration length) {
        std::vector<std::string> words;
        for (const Instant end = exercise().now() + length; exercise().now() < end;) {
            for (const Event& event : exercise().tick().indications) {
                const auto* display = event.as<event::Display>();
                if (event.unit == unit) {
                    words.push_back(display != nullptr ? "[" + std::string{word_for(display->state)} + "]"
                                                       : std::string{word_for(event.as<event::ToneStarted>()->name)});
                }
            }
        }
        return words;
    }
};

TEST_F(IndicationsTest, ATalkerWhoRunsOutOfTimeHearsAndSeesEachStage) {
    run_for(3s);
    press(0);
    EXPECT_THAT(indicated("0", 4s), ElementsAre("[requesting]", "[talking]", "permit", "time_warning", "[out_of_time]",
                                                "time_limit", "refused"));
}

TEST_F(IndicationsTest, AnAlarmSoundsInRoundsUntilItIsSilenced) {
    run_for(3s);
    command(0, command::RaiseAlert{});
    EXPECT_THAT(indicated("1", 5s), ElementsAre("alarm", "alarm", "alarm"));
    exercise().perform(1, action::Operate{request::SilenceAlarm{}});
    EXPECT_THAT(indicated("1", 5s), ElementsAre());
}

TEST_F(IndicationsTest, AListenerIsToldWhyEachBurstEnded) {
    run_for(3s);
    for (const Duration length : {1s, 4s}) {
        press(0);
        run_for(length);
        release(0);
        run_for(1s);
    }
    press(0);
    run_for(1s);
    press(2);
    run_for(1s);
    std::vector<std::optional<EndCause>> causes;
    for (const event::TalkerEnd& end : all<event::TalkerEnd>(1)) {
        causes.push_back(end.cause);
    }
    EXPECT_THAT(causes, ElementsAre(EndCause::released, EndCause::time_limit, EndCause::overridden));
}

TEST_F(IndicationsTest, OnlyTheButtonIsAnEmergencyDuringOnesOwnAlert) {
    run_for(3s);
    command(0, command::RaiseAlert{});
    for (const bool as_button : {true, false}) {
        command(0, command::Press{.as_button = as_button});
        run_for(500ms);
        release(0);
        run_for(500ms);
        EXPECT_EQ(last<event::Pressed>(0)->urgency, as_button ? Urgency::emergency : Urgency::normal);
    }
}

TEST_F(IndicationsTest, APressWithNoLinkIsDeniedAsALiveRadioDeniesIt) {
    scenario.units[0].wired = true;
    exercise().perform(0, action::Network{false});
    run_for(1s);
    press(0);
    run_for(1s);
    EXPECT_EQ(last<event::Denied>(0).value_or(event::Denied{}).reason, DenyReason::no_link);
}

TEST_F(IndicationsTest, ARadioThatHasLostItsFixKeepsItsLastPosition) {
    scenario.units[0].position = {0, 0};
    const auto alerts_from = [&] {
        command(0, command::RaiseAlert{});
        run_for(1s);
        command(0, command::CancelAlert{});
        run_for(1s);
        return last<event::Alert>(1)->position->latitude * GeoPosition::metres_per_unit;
    };
    exercise().perform(0, action::Gnss{false});
    exercise().perform(0, action::Move{{0, 300}});
    run_for(3s);
    EXPECT_NEAR(alerts_from(), 0, 1);
    exercise().perform(0, action::Gnss{true});
    EXPECT_NEAR(alerts_from(), 300, 1);
}

}  // namespace
}  // namespace talkaround::app::indications_test
