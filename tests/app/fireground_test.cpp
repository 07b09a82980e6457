// The mayday procedure and command, on whole terminals.

#include "app/terminal/terminal.hpp"
#include "tests/app/on_both_macs.hpp"

namespace talkaround::app::fireground_test {
namespace {

using testing::IsEmpty;
using testing::SizeIs;

// The chief's first group is the aide's, and its second that of the other two.
enum Unit : std::uint8_t { chief, aide, nozzle, backup };

class Fireground : public OnBothMacs {
protected:
    Fireground() {
        field.add_crew(2);
        field.add_crew(2);
        field.scenario.units[chief].groups.push_back({1});
        field.scenario.units[chief].rights = {.priority = 9, .may_broadcast = true, .may_command = true};
    }

    void ask(std::size_t unit, const Request& request, Duration wait = 1s) {
        field.exercise().perform(unit, action::Operate{request});
        field.run_for(wait);
    }

    const State& state(std::size_t unit) { return field.exercise().terminal_of(unit)->state(field.exercise().now()); }

    Audience audience_of_button(std::size_t unit) {
        ask(unit, command::Press{.as_button = true});
        Audience audience = state(unit).floor.audience;
        ask(unit, command::Release{});
        return audience;
    }

    Answer answer_of(std::size_t unit, OrderKind kind) {
        const auto& members = state(chief).crew->members;
        return std::ranges::find(members, std::to_string(unit), [](auto& one) { return one.presence.member; })
            ->answers.at(static_cast<std::size_t>(kind));
    }
};

TEST_P(Fireground, AMateSeesAnAlertAndOnlyCommandTakesIt) {
    settle();
    ask(nozzle, command::RaiseAlert{});
    ask(backup, command::AcknowledgeAlert{"2"});
    ask(chief, request::SilenceAlarm{});
    EXPECT_EQ(state(nozzle).alert, AlertStage::acknowledged);
    EXPECT_TRUE(state(nozzle).awaits_command);
    EXPECT_TRUE(state(chief).alarms.at(0).sounding);
    EXPECT_FALSE(state(backup).alarms.at(0).sounding);
    EXPECT_EQ(audience_of_button(chief).name, "group 0");

    ask(chief, command::AcknowledgeAlert{"2"});
    EXPECT_EQ(state(nozzle).alert, AlertStage::commanded);
    EXPECT_EQ(state(backup).alarms.at(0).commanded_by, "0");
    EXPECT_FALSE(state(chief).alarms.at(0).sounding);
    EXPECT_EQ(audience_of_button(chief).name, "group 1");
    ask(chief, command::Select{"group 0"});
    EXPECT_EQ(audience_of_button(chief).name, "group 0");
    ask(chief, command::AcknowledgeAlert{"2"});
    EXPECT_EQ(audience_of_button(chief).name, "group 1");

    ask(chief, command::CloseAlert{"2"}, 15s);
    EXPECT_EQ(state(nozzle).alert, AlertStage::off);
    EXPECT_EQ(audience_of_button(chief).name, "group 0");
    for (const Unit unit : {chief, nozzle, backup}) {
        EXPECT_THAT(field.all<event::AlertClosed>(unit), SizeIs(1));
        EXPECT_THAT(field.all<event::Alert>(unit), SizeIs(1));
    }
}

TEST_P(Fireground, WithNoCommanderAnyAcknowledgementAnswersAnAlert) {
    field.scenario.units[chief].rights.may_command = false;
    settle();
    ask(nozzle, command::RaiseAlert{});
    ask(backup, command::AcknowledgeAlert{"2"});
    EXPECT_FALSE(state(nozzle).awaits_command);
    EXPECT_FALSE(state(chief).alarms.at(0).sounding);
}

TEST_P(Fireground, ALatecomerLearnsTheAlertsAgeAndWhoHasIt) {
    settle();
    field.power(backup, false);
    ask(nozzle, command::RaiseAlert{});
    ask(chief, command::AcknowledgeAlert{"2"}, 60s);
    field.power(backup, true);
    field.run_for(10s);
    const Alarm& alarm = state(backup).alarms.at(0);
    EXPECT_LE(abs(alarm.began.value() - state(nozzle).alert_began.value()), 2s);
    EXPECT_EQ(alarm.commanded_by, "0");
}

TEST_P(Fireground, AnyOfThemCanRestartWithoutLosingWhoHasTheAlert) {
    settle();
    ask(nozzle, command::RaiseAlert{});
    ask(chief, command::AcknowledgeAlert{"2"});
    for (const Unit unit : {nozzle, chief, nozzle}) {
        field.power(unit, false);
        field.run_for(2s);
        field.power(unit, true);
        field.run_for(12s);
        EXPECT_EQ(state(nozzle).alert, AlertStage::commanded);
        EXPECT_EQ(state(chief).answering, "2");
    }
}

TEST_P(Fireground, ADeadCallerIsMissedAndItsClosedAlertStaysClosedWhenItReturns) {
    field.scenario.radio.conditions.loss = 0.1;
    settle();
    ask(nozzle, command::RaiseAlert{}, 3s);
    ask(chief, command::AcknowledgeAlert{"2"}, 3min);
    EXPECT_THAT(field.all<event::AlertContact>(chief), IsEmpty());
    field.power(nozzle, false);
    EXPECT_LT(field.await<event::AlertContact>(chief, 10s), 10s);
    ask(chief, command::CloseAlert{"2"}, 40s);
    field.power(nozzle, true);
    field.run_for(30s);
    EXPECT_EQ(state(nozzle).alert, AlertStage::off);
    EXPECT_THAT(state(chief).alarms, IsEmpty());
    EXPECT_THAT(state(backup).alarms, IsEmpty());
    EXPECT_THAT(field.all<event::ClosedCallerHeard>(chief), SizeIs(1));
    ask(nozzle, command::RaiseAlert{}, 3s);
    EXPECT_TRUE(state(chief).alarms.at(0).sounding);
}

TEST_P(Fireground, EmergencySpeechThatIsNotPlayedIsToldAndPinnedWhole) {
    settle();
    field.press(chief);
    ask(nozzle, command::Press{.urgency = Urgency::emergency}, 3s);
    ask(nozzle, command::Release{});
    ask(chief, command::Release{});
    ASSERT_THAT(field.all<event::EmergencySpeech>(chief), SizeIs(1));
    EXPECT_GE(field.last<event::EmergencySpeechEnd>(chief)->length, 2700ms);
    EXPECT_TRUE(state(chief).alarms.at(0).missed);
    EXPECT_THAT(field.all<event::EmergencySpeech>(backup), IsEmpty());
}

TEST_P(Fireground, TheHotMicrophoneSendsForItsTimeUnlessTheUserTakesOver) {
    field.scenario.fireground.hot_microphone = 4s;
    field.scenario.groups[1].rules = {.time_limit = 2s, .time_warning = 1s, .emergency_time_limit = 10s};
    settle();
    ask(nozzle, command::RaiseAlert{}, 6s);
    EXPECT_EQ(field.last<event::TalkerStart>(backup)->urgency, Urgency::emergency);
    EXPECT_NEAR(field.last<event::TalkerEnd>(backup)->frames, 200, 12);
    EXPECT_FALSE(state(nozzle).floor.held);

    ask(nozzle, command::RaiseAlert{});
    ask(nozzle, command::Press{.as_button = true}, 500ms);
    ask(nozzle, command::Release{}, 700ms);
    EXPECT_FALSE(state(nozzle).floor.on_air);
    ask(nozzle, command::RaiseAlert{});
    ask(nozzle, command::CancelAlert{}, 700ms);
    EXPECT_FALSE(state(nozzle).floor.on_air);
}

TEST_P(Fireground, AButtonThatIsDownAtTheAlertNeitherEndsTheHotMicrophoneNorIsEndedByIt) {
    field.scenario.fireground.hot_microphone = 3s;
    settle();
    for (const Duration held : {1s, 5s}) {
        ask(nozzle, command::Press{.as_button = true});
        ask(nozzle, command::RaiseAlert{}, held);
        EXPECT_TRUE(state(nozzle).floor.on_air);
        ask(nozzle, command::Release{});
        EXPECT_EQ(state(nozzle).floor.on_air, held == 1s);
        field.run_for(3s);
        EXPECT_FALSE(state(nozzle).floor.on_air);
    }
}

TEST_P(Fireground, ACommanderBreaksInOnBothEndsOfARoutinePrivateCallOnly) {
    settle();
    for (const Urgency urgency : {Urgency::emergency, Urgency::normal}) {
        ask(nozzle, command::Press{Audience{Audience::Kind::peer, "3"}, urgency});
        ask(chief, command::Press{Audience{.name = "group 1"}});
        const bool routine = urgency == Urgency::normal;
        EXPECT_EQ(field.last<event::TalkerStart>(backup)->talker, routine ? "0" : "2");
        EXPECT_EQ(state(nozzle).floor.state, routine ? FloorState::overridden : FloorState::talking);
        ask(chief, command::Release{});
        ask(nozzle, command::Release{});
    }
}

TEST_P(Fireground, ARollCallCountsOnlyAnswersByHandAndANewOneStartsAfresh) {
    settle();
    ask(chief, command::GiveOrder{OrderKind::roll_call}, 2s);
    ask(nozzle, command::Respond{}, 30s);
    EXPECT_EQ(answer_of(nozzle, OrderKind::roll_call), Answer::given);
    EXPECT_EQ(answer_of(backup, OrderKind::roll_call), Answer::awaited);
    EXPECT_EQ(answer_of(nozzle, OrderKind::evacuate), Answer::not_asked);
    EXPECT_THAT(state(nozzle).orders, IsEmpty());
    EXPECT_THAT(field.all<event::Order>(backup), SizeIs(1));
    ask(chief, command::GiveOrder{OrderKind::roll_call, "group 1"}, 2s);
    EXPECT_EQ(answer_of(nozzle, OrderKind::roll_call), Answer::awaited);
    EXPECT_THAT(field.all<event::Order>(aide), SizeIs(1));
    ask(chief, command::EndOrder{OrderKind::roll_call}, 3s);
    for (const Unit unit : {aide, nozzle, backup}) {
        EXPECT_THAT(state(unit).orders, IsEmpty());
    }
}

TEST_P(Fireground, AnAnswerToARollCallIsNoAnswerToAnEvacuation) {
    settle();
    ask(chief, command::GiveOrder{OrderKind::roll_call});
    ask(chief, command::GiveOrder{OrderKind::evacuate});
    ask(nozzle, command::Respond{OrderKind::roll_call}, 3s);
    EXPECT_EQ(answer_of(nozzle, OrderKind::evacuate), Answer::awaited);
    EXPECT_EQ(state(nozzle).orders.at(0).kind, OrderKind::evacuate);
}

TEST_P(Fireground, AnEvacuationReachesBothEndsOfAPrivateCallAndCrossesARelay) {
    field.scenario.units[aide].relay = true;
    field.block(chief, nozzle);
    field.block(chief, backup);
    field.run_for(25s);
    ask(nozzle, command::Press{Audience{Audience::Kind::peer, "3"}});
    ask(chief, command::GiveOrder{}, 3s);
    for (const Unit unit : {nozzle, backup}) {
        EXPECT_THAT(field.all<event::Order>(unit), SizeIs(1));
        ask(unit, command::Respond{}, 6s);
        EXPECT_EQ(answer_of(unit, OrderKind::evacuate), Answer::given);
    }
}

TEST_P(Fireground, FortyWhoAnswerAtOnceAreCountedWithoutAStorm) {
    field.add_crew(40);
    field.scenario.units[chief].groups.push_back({2});
    field.run_for(15s);
    ask(chief, command::GiveOrder{OrderKind::roll_call, "group 2"}, 4s);
    const auto blocks = [&] {
        std::uint64_t sum = 0;
        for (std::size_t unit = 4; unit < 44; ++unit) {
            sum += link(unit).blocks_sent;
        }
        return sum;
    };
    const std::uint64_t before = blocks();
    for (std::size_t unit = 4; unit < 44; ++unit) {
        field.command(unit, command::Respond{});
    }
    field.run_for(8s);
    EXPECT_THAT(field.all<event::OrderAnswered>(chief), SizeIs(40));
    EXPECT_LE(blocks() - before, 40 * 12);
}

TEST_P(Fireground, TheRollCallFallsDueOnlyAtTheCommanderAndCallingItResetsThat) {
    field.scenario.fireground.roll_call_interval = 20s;
    for (const Unit unit : {chief, aide}) {
        ask(unit, request::SetIncident{}, 10s);
    }
    field.run_for(12s);
    EXPECT_TRUE(state(chief).command.roll_call_due);
    EXPECT_FALSE(state(aide).command.roll_call_due);
    ask(chief, command::GiveOrder{OrderKind::roll_call}, 19s);
    EXPECT_FALSE(state(chief).command.roll_call_due);
    field.run_for(2s);
    EXPECT_THAT(field.all<event::RollCallDue>(chief), SizeIs(2));
}

TEST_P(Fireground, BatteryOwnStatusAndAnAgeingPositionReachALatecomer) {
    field.power(chief, false);
    settle();
    field.exercise().perform(nozzle, action::Gnss{false});
    ask(nozzle, command::SetBattery{15});
    ask(nozzle, command::Send{{}, MessageContent::of(WorkStatus::none, "In rehab")}, 20s);
    field.power(chief, true);
    field.run_for(40s);
    const auto member = [&](const char* name) {
        return *std::ranges::find(state(chief).crew->members, name, [](auto& one) { return one.presence.member; });
    };
    EXPECT_EQ(member("2").presence.battery, 15);
    EXPECT_EQ(member("2").presence.status_name, "In rehab");
    EXPECT_LE(abs(member("2").located - Instant{5s}), 2s);
    EXPECT_LE(field.exercise().now() - member("3").located, 12s);
    EXPECT_THAT(field.all<event::BatteryLow>(nozzle), SizeIs(1));
}

TEST_P(Fireground, ACarrierFullOfSpeechLosesNeitherTheCallerNorAnAnswer) {
    for (int group = 0; group < 12; ++group) {
        field.add_crew(2);
    }
    field.run_for(15s);
    ask(nozzle, command::RaiseAlert{}, 3s);
    ask(chief, command::AcknowledgeAlert{"2"});
    for (std::size_t talker = 4; talker < 28; talker += 2) {
        ask(talker, command::Press{}, 200ms);
    }
    ask(chief, command::GiveOrder{}, 5s);
    ask(backup, command::Respond{}, 5s);
    EXPECT_EQ(answer_of(backup, OrderKind::evacuate), Answer::given);
    field.run_for(30s);
    EXPECT_THAT(field.all<event::AlertContact>(chief), IsEmpty());
}

TEST_P(Fireground, TheCallerHearsCommandOverAGroupThatItScansFirst) {
    field.scenario.units[nozzle].groups.push_back({0, Scan::priority});
    settle();
    ask(nozzle, command::RaiseAlert{}, 3s);
    ask(chief, command::AcknowledgeAlert{"2"});
    ask(aide, command::Press{});
    ask(chief, command::Press{.as_button = true});
    EXPECT_EQ(field.last<event::TalkerStart>(nozzle)->talker, "0");
}

TEST_P(Fireground, AHotMicrophoneThatMeetsAnotherMaydayOpensWhenThatEnds) {
    field.scenario.fireground.hot_microphone = 4s;
    settle();
    ask(backup, command::RaiseAlert{}, 2s);
    ask(nozzle, request::SetBroadcast{}, 0s);
    ask(nozzle, command::RaiseAlert{});
    EXPECT_TRUE(state(nozzle).floor.hot_microphone_waits);
    field.run_for(8s);
    EXPECT_FALSE(field.last<event::TalkerStart>(chief)->broadcast);
    EXPECT_EQ(field.last<event::TalkerEnd>(chief)->talker, "2");
    EXPECT_GE(field.last<event::TalkerEnd>(chief)->frames, 180);
    EXPECT_FALSE(state(nozzle).floor.held);
}

TEST_P(Fireground, AnAlertThatIsKeptThroughARestartDoesNotLookNew) {
    settle();
    ask(nozzle, command::RaiseAlert{}, 30s);
    for (const bool caller_lives : {true, false}) {
        field.power(chief, false);
        field.power(nozzle, caller_lives);
        field.run_for(2s);
        field.power(chief, true);
        field.run_for(15s);
        const Alarm& alarm = state(chief).alarms.at(0);
        EXPECT_FALSE(alarm.located);
        EXPECT_EQ(alarm.contact_lost.has_value(), !caller_lives);
        EXPECT_EQ(alarm.began && abs(*alarm.began - Instant{5s}) <= 2s, caller_lives);
    }
}

TEST_P(Fireground, AnAlertThatARevokedCommanderHadTakenWaitsForCommandAgain) {
    field.scenario.units[backup].rights = {.admin = true, .may_command = true};
    settle();
    ask(nozzle, command::RaiseAlert{}, 3s);
    ask(chief, command::AcknowledgeAlert{"2"});
    ask(backup, command::Revoke{"0"}, 8s);
    EXPECT_TRUE(state(nozzle).awaits_command);
    EXPECT_TRUE(state(backup).alarms.at(0).sounding);
    ask(backup, command::AcknowledgeAlert{"2"});
    EXPECT_EQ(state(nozzle).alert, AlertStage::commanded);
    ask(backup, command::Revoke{"2"}, 20s);
    EXPECT_THAT(field.all<event::AlertContact>(backup), IsEmpty());
}

TEST_P(Fireground, OrdersToTwoGroupsAtOnceAreAnsweredOnceByAMemberOfBoth) {
    field.scenario.units[nozzle].groups.push_back({0});
    settle();
    ask(chief, command::GiveOrder{OrderKind::evacuate, "group 0"}, 0s);
    ask(chief, command::GiveOrder{OrderKind::evacuate, "group 1"}, 2s);
    ask(nozzle, command::Respond{}, 30s);
    EXPECT_EQ(answer_of(nozzle, OrderKind::evacuate), Answer::given);
    EXPECT_THAT(state(nozzle).orders, IsEmpty());
}

TEST_P(Fireground, EmergencySpeechIsToldToARadioThatIsSilent) {
    settle();
    ask(backup, request::Adjust{.silent = true});
    ask(nozzle, command::Press{.urgency = Urgency::emergency});
    EXPECT_TRUE(state(backup).alarms.at(0).missed);
}

INSTANTIATE_TEST_SUITE_P(, Fireground, both_macs(), name_of_mac);

}  // namespace
}  // namespace talkaround::app::fireground_test
