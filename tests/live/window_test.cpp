// The real program on an X server, with real sound devices and the loopback SDR driver.

#include <gmock/gmock.h>

#include "tests/live/display.hpp"
#include "tests/live/lan_site.hpp"
#include "tests/live/sdr_launch.hpp"
#include "tests/live/sound_server.hpp"

namespace talkaround::rig {
namespace {
namespace window_test {

TEST(Window, IsUnlockedTalksByKeyAndMouseAndReleasesOnItsWayOut) {
    const Display display;
    SoundServer sound;
    sound.start();
    const LoopbackAir air;
    const Crew crew(sdr_settings("reservation", "1.4"));
    RadioProcess ben(crew, "ben", air.transmitting("ben"));
    Launch launch = air.transmitting("ada");
    launch.options = {"--transmit"};
    launch.environment.merge(sound.environment());
    Child ada(window_command(crew, "ada", launch), display.with(launch.environment));

    display.focus(ada);
    display.xdotool("type 'only for ada'");
    display.xdotool("key Return");
    ben.await("presence", {{"member", "ada"}});
    // A press is refused until the microphone is live: it has been started, and the radio has had time to see that.
    ASSERT_TRUE(eventually([&] { return sound.control("list source-outputs | grep -q 'Corked: no'"); }));
    const auto air_time = [&] { return std::stod(ben.status().at("t_ms")); };
    ASSERT_TRUE(eventually([&, started = air_time()] { return air_time() > started + 500; }));

    // The server repeats the key for as long as it is held.
    display.xdotool("keydown space");
    ben.await("talker_start", {{"talker", "ada"}});
    display.xdotool("sleep 1.5 keyup space");
    ben.await("talker_end", {{"reason", "ceased"}});

    display.xdotool("mousemove 300 600 mousedown 1");
    ben.await("talker_start");
    ada.signal(SIGTERM);
    ben.await("talker_end", {{"reason", "ceased"}});
    EXPECT_EQ(ada.wait(), 0);
    EXPECT_EQ(ben.events("talker_start").size(), 2);
    EXPECT_THAT(ada.output(), testing::Not(testing::HasSubstr(".qml")));
}

// Ada calls, Cy is her mate, and Ben commands. The places are those of the buttons in a window of the usual size.
TEST(Window, PlaysAMaydayFromTheFirstPressToItsClose) {
    if (!Host::allowed()) {
        GTEST_SKIP() << "this user may not make network namespaces, or iproute2 is missing";
    }
    const LanSite site({});
    SoundServer sound;
    sound.start();
    const Crew crew("[fireground]\nhot_microphone = '2s'", "priority = 9\nmay_command = true");
    RadioProcess cy(crew, "cy", site[2].launch());
    const auto open = [&](std::size_t host, const std::string& name, const Display& display) {
        Launch launch = site[host].launch();
        launch.options = {"--passphrase-file", crew / (name + ".passphrase")};
        auto window = std::make_unique<Child>(window_command(crew, name, launch), display.with(sound.environment()));
        display.focus(*window);
        cy.await("presence", {{"member", name}});
        return window;
    };
    const Display adas;
    const Display bens;
    const auto ada = open(0, "ada", adas);
    const auto ben = open(1, "ben", bens);
    const auto heard = [&](const std::string& event) { return !cy.events(event).empty(); };

    adas.xdotool("mousemove 560 55 mousedown 1");
    cy.await("alert", {{"member", "ada"}});
    adas.xdotool("mouseup 1");
    cy.await("talker_end", {{"talker", "ada"}});
    EXPECT_EQ(cy.events("talker_start", {{"urgency", "emergency"}}).size(), 1);
    cy.command("acknowledge ada");
    cy.await("alert_acknowledged", {{"by", "cy"}});
    EXPECT_FALSE(heard("alert_commanded"));

    ASSERT_TRUE(
        eventually([&] { return bens.xdotool("mousemove 1000 676 click 1 sleep 0.5"), heard("alert_commanded"); }));
    bens.xdotool("mousemove 200 550 mousedown 1");
    cy.await("talker_start", {{"talker", "ben"}});
    bens.xdotool("mouseup 1");

    ada->signal(SIGKILL);
    cy.await("alert_contact", {{"member", "ada"}, {"in_reach", "false"}});
    ASSERT_TRUE(eventually(
        [&] { return bens.xdotool("mousemove 1000 676 mousedown 1 sleep 2 mouseup 1"), heard("alert_closed"); }));
    ben->signal(SIGTERM);
    EXPECT_EQ(ben->wait(), 0);
    EXPECT_THAT(ada->output() + ben->output(), testing::Not(testing::HasSubstr(".qml")));
}

}  // namespace window_test
}  // namespace
}  // namespace talkaround::rig
