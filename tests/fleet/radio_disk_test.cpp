// What whole radios claim while their disks refuse, on the loopback interface of a network of their own.

#include <fstream>

#include <gmock/gmock.h>
#include <sched.h>

#include "tests/live/radio_process.hpp"

namespace talkaround::rig {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

class RadioDiskTest : public testing::Test {
protected:
    void SetUp() override {
        if (unshare(CLONE_NEWNET) != 0) {
            GTEST_SKIP() << "this user may not make a network namespace";
        }
        ASSERT_EQ(Child({"ip", "link", "set", "lo", "up"}).wait(), 0);
    }

    RadioProcess& start(const std::string& name) {
        radios.erase(name);
        RadioProcess& radio = radios.try_emplace(name, crew, name, Launch{"lan:lo"}).first->second;
        radio.await("medium", {{"state", "up"}});
        return radio;
    }

    Crew crew;
    std::map<std::string, RadioProcess> radios;
};

TEST_F(RadioDiskTest, AFileIsNotDeliveredUntilItIsStored) {
    RadioProcess& ada = start("ada");
    RadioProcess& ben = start("ben");
    std::ofstream(crew / "ben.received") << "in the way";
    ada.command("file " + clip("report"));
    ben.await("save_failed");
    ada.command("text Hello");
    ada.await("delivered", {{"message", "2"}});
    EXPECT_THAT(ada.events("delivered", {{"message", "1"}}), IsEmpty());
    ben.command("quit");
    EXPECT_EQ(ben.wait(), 2);
    std::filesystem::remove(crew / "ben.received");
    EXPECT_TRUE(std::filesystem::exists(start("ben").await("received", {{"kind", "file"}}).at("path")));
    ada.await("delivered", {{"message", "1"}});
}

TEST_F(RadioDiskTest, ZeroisedIsToldOnlyOnceTheKeysAreOffTheDisk) {
    RadioProcess& ada = start("ada");
    std::filesystem::rename(crew / "ada.profile", crew / "elsewhere");
    ada.command("zeroise");
    ada.await("zeroising");
    while (ada.await("save_failed").at("detail").find("still on the disk") == std::string::npos) {
    }
    EXPECT_THAT(ada.events("zeroised"), IsEmpty());
    std::filesystem::rename(crew / "elsewhere", crew / "ada.profile");
    ada.await("zeroised");
    EXPECT_FALSE(std::filesystem::exists(crew / "ada.profile"));
}

TEST_F(RadioDiskTest, ZeroisedIsToldThoughTheRadioQuitsAtOnce) {
    RadioProcess& ada = start("ada");
    ada.write("zeroise\nquit\n");
    EXPECT_EQ(ada.wait(), 0);
    EXPECT_THAT(ada.output(), HasSubstr(R"("event":"zeroised")"));
}

}  // namespace
}  // namespace talkaround::rig
