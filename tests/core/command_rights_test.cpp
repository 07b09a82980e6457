#include <gmock/gmock.h>

#include "tests/core/crew.hpp"

namespace talkaround::test {
namespace {

TEST(CommandRights, ATamperedRadioCanNeitherOrderNorTakeNorClose) {
    Crew crew({{"ada"}, {"ben"}, {.name = "rogue", .believed_rights = Rights{.may_command = true}}});
    crew["ada"].handle(command::RaiseAlert{});
    crew.run_for(1s);
    for (const Command& command :
         std::vector<Command>{command::GiveOrder{}, command::AcknowledgeAlert{"ada"}, command::CloseAlert{"ada"}}) {
        crew["rogue"].handle(command);
        crew.run_for(2s);
    }
    for (const char* name : {"ada", "ben"}) {
        EXPECT_THAT(crew[name].all<event::Order>(), testing::IsEmpty());
        EXPECT_THAT(crew[name].all<event::AlertCommanded>(), testing::IsEmpty());
        EXPECT_THAT(crew[name].all<event::AlertClosed>(), testing::IsEmpty());
        EXPECT_GT(crew[name].refused(Refusal::beyond_rights), 0);
    }
}

TEST(CommandRights, ACallerWhoCannotHearTheClosureIsShownAgain) {
    Crew crew({{"ada"}, {"ben"}, {"chief", {.may_command = true}}});
    crew.deafen("ada", "chief");
    crew["ada"].handle(command::RaiseAlert{});
    crew.run_for(3s);
    crew["chief"].handle(command::CloseAlert{"ada"});
    crew.run_for(60s);
    for (const char* name : {"ben", "chief"}) {
        EXPECT_EQ(crew[name].all<event::AlertClosed>().size(), 1);
        EXPECT_EQ(crew[name].all<event::Alert>().size(), 2);
    }
}

TEST(CommandRights, AnAnswerThatCannotReachTheCommanderIsNeverConfirmed) {
    Crew crew({{"ada"}, {"chief", {.may_command = true}}});
    crew.deafen("chief", "ada");
    crew["chief"].handle(command::GiveOrder{OrderKind::roll_call});
    crew.run_for(1s);
    crew["ada"].handle(command::Respond{});
    crew.run_for(60s);
    EXPECT_THAT(crew["ada"].all<event::ResponseConfirmed>(), testing::IsEmpty());
    crew.block("ada", "chief", false);
    crew.run_for(10s);
    EXPECT_EQ(crew["chief"].all<event::OrderAnswered>().size(), 1);
    EXPECT_EQ(crew["ada"].all<event::ResponseConfirmed>().size(), 1);
}

TEST(CommandRights, TheLastAnswerIsConfirmedAfterAFadeThoughTheOrderIsNoLongerRepeated) {
    Crew crew({{"ada"}, {"chief", {.may_command = true}}});
    crew["chief"].handle(command::GiveOrder{});
    crew.run_for(3s);
    crew.deafen("ada", "chief");
    crew["ada"].handle(command::Respond{});
    crew.run_for(30s);
    crew.block("ada", "chief", false);
    crew.run_for(15s);
    EXPECT_EQ(crew["ada"].all<event::ResponseConfirmed>().size(), 1);
}

}  // namespace
}  // namespace talkaround::test
