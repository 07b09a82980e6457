#include <gmock/gmock.h>

#include "tests/core/crew.hpp"

namespace talkaround::test {
namespace {
namespace alert_test {

using testing::IsEmpty;
using testing::SizeIs;

class AlertTest : public testing::TestWithParam<std::uint64_t> {
protected:
    AlertTest() { crew.run_for(5s); }

    void does(const Command& command) {
        ada.handle(command);
        crew.run_for(4s);
    }

    void restart() {
        ada.crash();
        ada.forget();
        ada.power_on();
    }

    Crew crew{{{.name = "ada", .presence = true}, {.name = "ben", .presence = true}, {.name = "cy", .presence = true}},
              {},
              GetParam()};
    Crew::Radio& ada = crew["ada"];
    Crew::Radio& ben = crew["ben"];
};

INSTANTIATE_TEST_SUITE_P(Seeds, AlertTest, testing::Range<std::uint64_t>(1, 4));

TEST_P(AlertTest, OneThatARestartLostIsBroughtBackByItsHoldersAndCanBeCancelled) {
    ada.disk_full = true;
    does(command::RaiseAlert{});
    restart();
    crew.run_for(5s);
    EXPECT_THAT(ada.all<event::Alert>(), SizeIs(1));
    crew.run_for(30s);
    EXPECT_THAT(ben.all<event::Alert>(), SizeIs(1));
    EXPECT_THAT(ben.all<event::AlertCancelled>(), IsEmpty());
    does(command::CancelAlert{});
    EXPECT_THAT(ben.all<event::AlertCancelled>(), SizeIs(1));
}

TEST_P(AlertTest, AHolderWhoRestartsStillShowsThatOfASilentCallerUntilItIsCancelled) {
    does(command::Locate{GeoPosition::at(-33.9, -70.6)});
    does(command::RaiseAlert{});
    crew.block("ada", "ben");
    ben.crash();
    ben.forget();
    ben.power_on();
    crew.run_for(1s);
    ASSERT_THAT(ben.all<event::Alert>(), SizeIs(1));
    EXPECT_EQ(ben.all<event::Alert>()[0].position, GeoPosition::at(-33.9, -70.6));
    does(command::CancelAlert{});
    crew.block("ada", "ben", false);
    crew.run_for(30s);
    EXPECT_THAT(ben.all<event::AlertCancelled>(), SizeIs(1));
}

TEST_P(AlertTest, OneThatARestartLostStandsWhileItsRadioHearsNobody) {
    ada.disk_full = true;
    does(command::RaiseAlert{});
    crew.deafen("ada", "ben");
    crew.deafen("ada", "cy");
    restart();
    crew.run_for(40s);
    EXPECT_THAT(ben.all<event::AlertCancelled>(), IsEmpty());
}

TEST_P(AlertTest, AMissedCancellationIsMadeGoodWithOrWithoutARestart) {
    for (const bool restarts : {false, true}) {
        ben.forget();
        does(command::RaiseAlert{});
        crew.block("ada", "ben");
        does(command::CancelAlert{});
        ada.forget();
        if (restarts) {
            restart();
        }
        crew.block("ada", "ben", false);
        crew.run_for(12s);
        EXPECT_THAT(ben.all<event::AlertCancelled>(), SizeIs(1));
        EXPECT_THAT(ada.all<event::Alert>(), IsEmpty());
    }
}

TEST_P(AlertTest, ANewOneAfterARestartIsNotTakenForAnAcknowledgedOldOne) {
    does(command::RaiseAlert{});
    does(command::CancelAlert{});
    ada.disk_full = true;
    does(command::RaiseAlert{});
    ben.handle(command::AcknowledgeAlert{"ada"});
    crew.run_for(1s);
    restart();
    does(command::RaiseAlert{});
    EXPECT_THAT(ben.all<event::Alert>(), SizeIs(3));
    EXPECT_THAT(ada.all<event::AlertAcknowledged>(), IsEmpty());
}

TEST_P(AlertTest, ARecordedReminderDoesNotBringOneBack) {
    ada.disk_full = true;
    does(command::RaiseAlert{});
    restart();
    crew.run_for(5s);
    does(command::CancelAlert{});
    restart();
    for (const IncomingFrame& frame : crew.recorded) {
        ada.station->receive(frame, crew.now());
    }
    crew.run_for(1s);
    EXPECT_THAT(ada.all<event::Alert>(), IsEmpty());
}

}  // namespace alert_test
}  // namespace
}  // namespace talkaround::test
