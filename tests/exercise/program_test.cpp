// The real program as a host and as trainees' apps, on the loopback of a network namespace.

#include "app/report/journal.hpp"
#include "tests/exercise/hosted.hpp"
#include "tests/live/display.hpp"
#include "tests/live/lan_site.hpp"
#include "tests/live/sound_server.hpp"

namespace talkaround::app::program_test {
namespace {

using rig::RadioProcess;
using testing::HasSubstr;

class HostProgram : public ScratchTest {
protected:
    void SetUp() override {
        ScratchTest::SetUp();
        if (!rig::Host::allowed()) {
            GTEST_SKIP() << "it takes the right to make network namespaces";
        }
        site.emplace(rig::LanSite::Families{});
        (*site)[0].run("ip link set lo up");
        write("plan.toml",
              replaced(replaced(hosted(R"({ held = true, do = "talk", unit = "chief", clip = "evacuate" })"), "60s",
                                "10min"),
                       "8s", "60s"));
        host.emplace(on(0, {"exercise", folder / "plan.toml", "--headless", "--out", folder / "out"}));
        code = host->await("exercise").at("code");
    }

    rig::Words on(std::size_t machine, const rig::Words& arguments) const {
        rig::Words command = (*site)[machine].launch().prefix;
        command.push_back(rig::program());
        command.insert(command.end(), arguments.begin(), arguments.end());
        return command;
    }

    rig::Words headless_seat(std::size_t machine, const std::string& address, const std::string& seat) const {
        return on(machine, {"radio", "--medium", "exercise:" + address, "--code", code, "--seat", seat, "--headless",
                            "--no-sound"});
    }

    std::optional<rig::LanSite> site;
    std::optional<RadioProcess> host;
    std::string code;
};

TEST_F(HostProgram, TwoAppsJoinTalkAreOverriddenRejoinAndAreAllInTheReport) {
    const rig::Display display;
    rig::SoundServer sound;
    sound.start();
    rig::Child ada(on(0, {"radio", "--medium", "exercise:127.0.0.1", "--code", code, "--seat", "ada"}),
                   display.with(sound.environment()));
    RadioProcess ben(headless_seat(0, "127.0.0.1", "ben"));
    display.focus(ada);
    ben.await("presence", {{"member", "ada"}});
    ASSERT_TRUE(rig::eventually([&] {
        display.xdotool("keydown space sleep 1");
        return !ben.events("talker_start").empty() || (display.xdotool("keyup space sleep 0.2"), false);
    }));
    host->command("fire 1");
    host->await("overridden", {{"unit", "ada"}, {"by", "chief"}});
    ben.await("talker_end", {{"talker", "chief"}});
    display.xdotool("keyup space");

    ben.signal(SIGSTOP);
    host->await("seat", {{"unit", "ben"}, {"change", "lost"}});
    ben.signal(SIGCONT);
    host->await("seat", {{"unit", "ben"}, {"change", "rejoined"}});
    ben.await("medium", {{"state", "up"}});
    ben.command("say " + rig::clip("water-on"));
    EXPECT_EQ(host->await("burst", {{"unit", "ben"}}).at("heard_by"), "3");
    host->command("note Well done");
    host->await("note");
    host->command("end");
    ASSERT_EQ(host->wait(), 0);
    ben.await("medium", {{"detail", "The exercise has ended"}});

    const std::string report = read("out/report.html");
    for (const char* told : {"<bdi>ada</bdi> (trainee)", "overridden by <bdi>chief</bdi>", "Lost the connection",
                             "Rejoined", "Held back", "Fired at", "Well done", "data-sound"}) {
        EXPECT_THAT(report, HasSubstr(told));
    }
    EXPECT_THAT(read("out/ics309.csv"), HasSubstr(R"("ben",1,"fire")"));
}

TEST_F(HostProgram, IsOutOfTheRoomsReachUntilItIsOpened) {
    EXPECT_EQ(RadioProcess(headless_seat(1, "192.0.2.1", "ada")).wait(), 2);
    host->command("open");
    ASSERT_TRUE(rig::eventually([&] { return host->status().at("open") == "true"; }));
    RadioProcess ada(headless_seat(1, "192.0.2.1", "ada"));
    ada.await("medium", {{"state", "up"}});

    site->part(1, true);
    host->await("seat", {{"change", "lost"}});
    site->part(1, false);
    host->await("seat", {{"change", "rejoined"}});
    host->command("speed 5");
    EXPECT_THAT(host->await("command_refused").at("detail"), HasSubstr("a trainee is seated"));
}

TEST_F(HostProgram, ThatIsKilledLeavesARecordFromWhichTheReportIsMade) {
    host->command("note Before the crash");
    ASSERT_TRUE(
        rig::eventually([&] { return read("out/exercise.jsonl").find("Before the crash") != std::string::npos; }));
    host->signal(SIGKILL);
    host->wait();
    EXPECT_EQ(RadioProcess(on(0, {"exercise", folder / "plan.toml", "--headless", "--out", folder / "out"})).wait(), 2);
    EXPECT_EQ(rig::Child(on(0, {"exercise", folder / "out", "--headless"})).wait(), 0);
    EXPECT_THAT(read("out/report.html"), testing::AllOf(HasSubstr("Before the crash"), HasSubstr("was not ended")));
}

}  // namespace
}  // namespace talkaround::app::program_test
