#include "tests/exercise/hosted.hpp"

namespace talkaround::app::host_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using Seats = HostTest;
using Injects = HostTest;
using Trainer = HostTest;

TEST_F(Seats, TraineesHearEachOtherThroughTheMediumAndOnlyWithinRange) {
    start(hosted(""));
    Tablet& one = join("ada");
    Tablet& other = join("");
    run_for(3s);
    talks(one, 2s);
    EXPECT_GE(time_at(other.headset.played, Headset::hum), 1900ms);
    EXPECT_THAT(misses_of(0), IsEmpty());
    EXPECT_GE(exercise_log->presses[0].voice.size(), 100);

    host->handle(order::Place{ben, {9000, 0}});
    talks(one, 2s);
    EXPECT_EQ(other.all<event::TalkerStart>().size(), 1);
    EXPECT_THAT(misses_of(1), ElementsAre("ben out_of_range"));
    EXPECT_NEAR(other.handset.state().crew->position->longitude * GeoPosition::metres_per_unit, 9000, 1);
}

TEST_F(Seats, TheScriptOverridesATrainee) {
    start(hosted(R"({ at = "4s", do = "talk", unit = "chief", clip = "evacuate" })"));
    Tablet& one = join("ada");
    run_for(3s);
    talks(one, 3s);
    EXPECT_EQ(one.all<event::Overridden>().at(0).by, "chief");
    EXPECT_THAT(misses_of(0), ElementsAre("everybody overridden"));
}

TEST_F(Seats, ATabletThatFreezesInMidBurstStallsNobodyAndGetsItsSeatBack) {
    start(hosted(""));
    Tablet& one = join("ada");
    Tablet& other = join("ben");
    run_for(3s);
    one.handset.handle(command::Press{});
    run_for(1s);
    one.frozen = true;
    run_for(1s);
    talks(other, 3s);
    EXPECT_THAT(misses_of(1), ElementsAre("ada disconnected"));
    EXPECT_NE(exercise_log->presses[0].ceased, never);
    EXPECT_THAT(refusal_of(invitation()), HasSubstr("no free seat"));

    one.frozen = false;
    one.handset.handle(command::Release{});
    run_for(3s);
    talks(one, 1s);
    EXPECT_THAT(seat_changes(), ElementsAre("ada joined", "ben joined", "ada lost", "ada rejoined"));
    EXPECT_THAT(misses_of(2), IsEmpty());
}

TEST_F(Seats, ASeatPassesBetweenTheScriptAndTabletsAndIsHeardEachTime) {
    start(hosted(
        R"({ held = true, do = "talk", unit = "ada", for = "1s" }, { held = true, do = "talk", unit = "ada", for = "1s" },
                    { held = true, do = "talk", unit = "ada", for = "1s" })"));
    run_for(2s);
    host->handle(order::Fire{0});
    run_for(2s);
    Tablet& first = join("ada");
    host->handle(order::Fire{1});
    // Its clock runs on while the exercise's stands.
    host->handle(order::Pause{});
    run_for(20s);
    host->handle(order::Pause{false});
    run_for(2s);
    talks(first, 1s);

    first.frozen = true;
    run_for(4s);
    Tablet& second = join("ada");
    first.frozen = false;
    run_for(2s);
    talks(second, 1s);
    EXPECT_THAT(first.state().detail, HasSubstr("no longer has the seat"));

    tablets.pop_back();
    run_for(2s);
    host->handle(order::Fire{2});
    run_for(3s);
    EXPECT_EQ(exercise_log->injects[1].outcome, InjectOutcome::left_to_trainee);
    ASSERT_EQ(exercise_log->presses.size(), 4);
    for (std::size_t press = 0; press < 4; ++press) {
        EXPECT_THAT(misses_of(press), IsEmpty()) << press;
    }
}

TEST_F(Seats, APauseOrADeadRadioEndsABurstAndRefusesAPress) {
    start(hosted(R"({ held = true, do = "power_off", unit = "ada" }, { held = true, do = "power_on", unit = "ada" })"));
    Tablet& one = join("ada");
    for (const auto& [stop, resume] :
         {std::pair<Order, Order>{order::Pause{}, order::Pause{false}}, {order::Fire{0}, order::Fire{1}}}) {
        run_for(3s);
        one.events.clear();
        one.handset.handle(command::Press{});
        run_for(1s);
        host->handle(stop);
        run_for(200ms);
        EXPECT_EQ(one.all<event::Ceased>().size(), 1);
        one.handset.handle(command::Release{});
        talks(one, 200ms);
        EXPECT_EQ(one.all<event::Denied>().at(0).reason, DenyReason::no_link);
        host->handle(resume);
    }
    run_for(3s);
    talks(one, 1s);
    EXPECT_THAT(misses_of(exercise_log->presses.size() - 1), IsEmpty());
}

TEST_F(Seats, ADispatcherCanBeATrainee) {
    start(hosted(
        "",
        R"({ name = "desk", groups = ["fire"], wired = true, seat = true }, { name = "van", groups = ["fire"], gateway = true })"));
    Tablet& dispatcher = join("desk");
    run_for(4s);
    talks(dispatcher, 2s);
    EXPECT_THAT(misses_of(0), IsEmpty());
}

TEST_F(Seats, TheEndIsToldToTheTablet) {
    start(hosted(""));
    Tablet& one = join("ada");
    run_for(1s);
    finish();
    one.handset.turn();
    EXPECT_EQ(one.state().detail, "The exercise has ended");
}

TEST_F(Injects, AreTimedHeldFiredAndSkipped) {
    start(hosted(R"({ at = "1s", do = "note", text = "watch" }, { at = "2s", do = "power_off", unit = "cy" },
                    { at = "2s", held = true, do = "power_off", unit = "ben" }, { at = "50s", do = "power_off", unit = "ada" })"));
    host->handle(order::Skip{1});
    run_for(3s);
    EXPECT_EQ(exercise_log->notes.at(0).at, Instant{1s});
    EXPECT_EQ(exercise_log->injects[1].outcome, InjectOutcome::skipped);
    EXPECT_THAT(exercise_log->site_actions, IsEmpty());
    for (const std::size_t inject : {1, 2, 3, 3}) {
        host->handle(order::Fire{inject});
    }
    run_for(50s);
    EXPECT_EQ(exercise_log->site_actions.size(), 2);
    EXPECT_EQ(exercise_log->injects[3].handled, Instant{3s});
}

TEST_F(Injects, AUnitSaysOneThingAtATime) {
    start(hosted(
        R"({ at = "2s", do = "talk", unit = "cy", for = "2s" }, { held = true, do = "talk", unit = "cy", for = "1s" })"));
    run_for(3s);
    host->handle(order::Fire{1});
    run_for(4s);
    EXPECT_EQ(exercise_log->presses.at(0).released, Instant{4s});
    EXPECT_EQ(exercise_log->injects[1].handled, Instant{4s});
    EXPECT_EQ(exercise_log->presses.at(1).released, Instant{5s});
}

TEST_F(Trainer, RunsFasterOnlyWhileNobodyIsSeated) {
    start(hosted(""));
    host->handle(order::Speed{5});
    run_for(1s);
    EXPECT_EQ(host->status().now, Instant{5s});
    join("ada");
    host->handle(order::Speed{5});
    const Instant before = host->status().now;
    run_for(1s);
    EXPECT_EQ(host->status().now - before, 1s);
}

TEST_F(Trainer, SpeaksAsAUnitAndListensAsAnyEvenATrainee) {
    start(hosted(""));
    Tablet& one = join("ada");
    Tablet& other = join("ben");
    host->handle(order::Listen{cy});
    run_for(3s);
    desk.humming = true;
    host->handle(order::Speak{});
    run_for(1s);
    host->handle(order::Speak{false});
    run_for(1s);
    EXPECT_EQ(one.all<event::TalkerStart>().at(0).talker, "cy");
    EXPECT_GE(time_at(one.headset.played, Headset::hum), 900ms);

    for (const std::size_t unit : {cy, ben}) {
        host->handle(order::Listen{unit});
        desk.played.clear();
        talks(one, 1s);
        EXPECT_GE(time_at(desk.played, Headset::hum), 900ms) << unit;
    }
    host->handle(order::Speak{});
    host->handle(order::Place{ben, {9000, 0}});
    desk.played.clear();
    talks(one, 1s);
    EXPECT_EQ(time_at(desk.played, Headset::hum), 0s);
    EXPECT_THAT(other.all<event::Pressed>(), IsEmpty());
}

}  // namespace
}  // namespace talkaround::app::host_test
