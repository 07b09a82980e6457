#include "tests/ui/screen_test.hpp"

namespace talkaround::ui {
namespace {
namespace emergency_test {

using app::time_at;
using Emergency = ScreenTest;

constexpr double alarm = 1350;  // Hz.

TEST_F(Emergency, ItIsHeldToStartAndHeldToCancel) {
    hold("emergency", 1s);
    hold("emergency", 1s);
    EXPECT_THAT(at<event::Alert>(ben), IsEmpty());
    hold("emergency", 5s);
    EXPECT_EQ(at<event::Alert>(ben).size(), 1);
    EXPECT_THAT(words_on("emergency"), ElementsAre("Alert sent", "Hold to cancel"));
    const QVariant sent = item("emergency")->property("tint");

    does(chief, command::AcknowledgeAlert{"Ada"});
    EXPECT_THAT(words_on("trouble"), ElementsAre("Acknowledged by Chief"));
    EXPECT_NE(item("emergency")->property("tint"), sent);
    hold("ptt", 500ms);
    EXPECT_EQ(at<event::TalkerStart>(ben).at(0).urgency, Urgency::emergency);

    tap("emergency");
    run_for(2s);
    EXPECT_THAT(at<event::AlertCancelled>(ben), IsEmpty());
    hold("emergency", 2s);
    EXPECT_EQ(at<event::AlertCancelled>(ben).size(), 1);
    hold("ptt", 500ms);
    EXPECT_EQ(at<event::TalkerStart>(ben).at(1).urgency, Urgency::normal);
}

TEST_F(Emergency, ASecondFingerRaisesItWhilePttIsHeld) {
    touch().press(0, middle_of("ptt"));
    run_for(300ms);
    touch().stationary(0).press(1, middle_of("emergency"));
    run_for(3s);
    touch().stationary(0).release(1, middle_of("emergency"));
    EXPECT_EQ(at<event::Alert>(ben).size(), 1);
    EXPECT_THAT(asked, ElementsAre("press"));
    EXPECT_THAT(words_on("card"), Contains("Talking"));
}

TEST_F(Emergency, ItCanBeHeldFromTheKeyboard) {
    item("emergency")->forceActiveFocus();
    QTest::keyClick(window, Qt::Key_Return);
    run_for(2s);
    EXPECT_THAT(at<event::Alert>(ben), IsEmpty());
    QTest::keyPress(window, Qt::Key_Return);
    run_for(2s);
    EXPECT_EQ(at<event::Alert>(ben).size(), 1);
}

TEST_F(Emergency, AnIncomingOneTakesOverAndSilencingDoesNotClearIt) {
    walk({"more", "diagnostics"});
    does(ben, command::RaiseAlert{});
    EXPECT_THAT(words_on("alarm"),
                testing::IsSupersetOf({"Emergency", "Ben", "63 m E (72°)", "0.00018° N  0.00054° E"}));
    EXPECT_EQ(find("page"), nullptr);
    EXPECT_GE(time_at(run_for(6s), alarm), 600ms);
    walk({"silence"});
    EXPECT_EQ(time_at(run_for(6s), alarm), 0ms);
    hold("ptt", 500ms);
    EXPECT_EQ(at<event::Granted>(ada).size(), 1);

    walk({"acknowledge", "back", "talk"});
    run_for(500ms);
    EXPECT_EQ(at<event::AlertAcknowledged>(ben).at(0).by, "Ada");
    EXPECT_THAT(words_on("trouble"), Contains("Emergency: Ben"));
    does(ben, command::CancelAlert{});
    EXPECT_THAT(words_on("standing"), IsEmpty());
    EXPECT_THAT(words_on("trouble"), IsEmpty());
}

TEST_F(Emergency, TheAlarmDoesNotSoundOverTheMayday) {
    does(ben, command::RaiseAlert{}, 1s);
    says(ben, 6s, Urgency::emergency);
    EXPECT_EQ(time_at(run_for(5s), alarm), 0ms);
    EXPECT_THAT(words_on("alarm"), Contains("Talking now"));
}

TEST_F(Emergency, TwoAreShownInTurnWithTheGraverFirst) {
    says(cy, 1s, Urgency::imminent_peril);
    EXPECT_THAT(words_on("alarm"), testing::IsSupersetOf({"Imminent peril", "Cy"}));
    does(ben, command::RaiseAlert{}, 2s);
    EXPECT_THAT(words_on("alarm"), testing::IsSupersetOf({"Ben", "1 more after this"}));
    walk({"aside"});
    EXPECT_THAT(words_on("alarm"), Contains("Cy"));
    walk({"aside"});
    says(cy, 1s, Urgency::imminent_peril);
    EXPECT_THAT(words_on("alarm"), IsEmpty());
    EXPECT_THAT(words_on("card"), ElementsAre("Imminent peril", "Cy"));
}

TEST_F(Emergency, ImminentPerilOverridesUntilItIsCancelled) {
    does(chief, command::Press{});
    hold("peril", 2s);
    hold("ptt", 500ms);
    EXPECT_EQ(at<event::Overridden>(chief).size(), 1);
    hold("peril", 2s);
    hold("ptt", 500ms);
    EXPECT_EQ(at<event::TalkerStart>(ben).back().urgency, Urgency::normal);
}

}  // namespace emergency_test
}  // namespace
}  // namespace talkaround::ui
