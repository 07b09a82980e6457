// The real program on an X server, with real sound devices and the loopback SDR driver.

#include <gmock/gmock.h>

#include "tests/live/display.hpp"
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

}  // namespace window_test
}  // namespace
}  // namespace talkaround::rig
