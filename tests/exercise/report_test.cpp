#include "app/report/report.hpp"

#include "app/runner/run.hpp"
#include "app/support/archive.hpp"
#include "audio/sound_file.hpp"
#include "tests/exercise/full_disk.hpp"
#include "tests/exercise/hosted.hpp"
#include "tests/live/lan_site.hpp"

namespace talkaround::app::report_test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Reports : public HostTest {
protected:
    void run_with_hostile_names() {
        const Scenario scenario = read_scenario(write("s.toml", replaced(hosted(R"(
            { at = "2s", do = "talk", unit = "cy", clip = "water-on", label = "<script>alert(1)</script>" },
            { at = "6s", do = "send", unit = "cy", text = "=1+1;@SUM(A1), \"x\"\n-2" },
            { at = "7s", do = "note", text = "<img src=x onerror=alert(2)>" })"),
                                                                         R"("cy")", R"("+<b>cy\"")")));
        play({.scenario = &scenario, .folder = folder / "out"});
    }
};

TEST_F(Reports, KeepNamesAndTextAsText) {
    run_with_hostile_names();
    EXPECT_THAT(read("out/report.html"),
                testing::AllOf(HasSubstr("+&lt;b&gt;cy&quot;"), Not(HasSubstr("<b>cy")), Not(HasSubstr("<img")),
                               Not(HasSubstr("<script>alert")), Not(HasSubstr("http:"))));
    EXPECT_THAT(read("out/ics309.csv"),
                testing::EndsWith("00:00:06,\"'+<b>cy\"\"\",2,\"fire\",2,\"'=1+1;'@SUM(A1), \"\"x\"\" -2\"\r\n"));
}

TEST_F(Reports, OpenInABrowserWithoutAComplaintAndTheirSpeechPlays) {
    if (!rig::Host::allowed()) {
        GTEST_SKIP() << "it takes the right to make network namespaces";
    }
    run_with_hostile_names();
    const auto browse = [&](const std::string& page) {
        rig::Child browser(
            {"unshare", "--net", "sh", "-c", R"(exec chromium "$@" 2>&1)", "-", "--headless", "--no-sandbox",
             "--disable-gpu", "--mute-audio", "--enable-logging=stderr", "--virtual-time-budget=5000",
             "--user-data-dir=" + (folder / "browser").string(), "--dump-dom", "file://" + (folder / page).string()},
            {{"HOME", folder}});
        EXPECT_EQ(browser.wait(), 0);
        return browser.output();
    };
    EXPECT_THAT(browse("out/report.html"), testing::AllOf(HasSubstr("Who missed what"), Not(HasSubstr("CONSOLE"))));

    const std::string html = read("out/report.html");
    const std::size_t from = html.find("data-sound=\"") + 12;
    const Bytes ogg = from_base64(html.substr(from, html.find('"', from) - from));
    write("burst.ogg", {ogg.begin(), ogg.end()});
    EXPECT_GT(rig::likeness(rig::clip("water-on"), *audio::read_sound(folder / "burst.ogg", 1min)), 0.9);
}

TEST_F(Reports, StayAsTheyWereOnAFullDisk) {
    const auto old = read_journal("tests/exercise/vectors/version-1.jsonl");
    save_reports(*old, folder);
    const auto before = files_in(".");
    ASSERT_EQ(before.size(), 2);
    const auto save_again = [&] {
        const FullDisk full;
        save_reports(*old, folder);
    };
    EXPECT_THAT(save_again, testing::ThrowsMessage<std::runtime_error>(HasSubstr("report.html: cannot be written")));
    EXPECT_EQ(files_in("."), before);
}

TEST_F(Reports, FollowNoLinkThatCameWithTheFolder) {
    std::filesystem::create_symlink(write("other.txt", "kept"), folder / "report.html");
    save_reports(*read_journal("tests/exercise/vectors/version-1.jsonl"), folder);
    EXPECT_EQ(read("other.txt"), "kept");
}

TEST_F(Reports, ACopyReplacesNoLogThatIsThere) {
    const auto old = read_journal("tests/exercise/vectors/version-1.jsonl");
    EXPECT_EQ(save_report_copy(*old, folder / "drill.html"), folder / "drill-ics309.csv");
    write("drill-ics309.csv", "signed");
    EXPECT_EQ(save_report_copy(*old, folder / "drill.html"), folder / "drill-ics309-2.csv");
    EXPECT_EQ(read("drill-ics309.csv"), "signed");
    EXPECT_EQ(read("drill-ics309-2.csv"), ics309_of(*old));
}

TEST_F(Reports, NameThoseWhomAMessageOrAnAlertNeverReached) {
    start(hosted(R"({ at = "1s", do = "power_off", unit = "ben" }, { at = "2s", do = "alert", unit = "cy" },
                    { at = "3s", do = "send", unit = "cy", text = "Here" }, { at = "4s", do = "send", unit = "cy", to = "ada", text = "Hello" })"));
    run_for(8s);
    EXPECT_THAT(exercise_log->unreached_by(exercise_log->lines.at(0)), testing::ElementsAre("ben"));
    EXPECT_THAT(exercise_log->unreached_by(exercise_log->lines.at(1)), testing::ElementsAre("ben"));
    EXPECT_THAT(exercise_log->unreached_by(exercise_log->lines.at(2)), testing::IsEmpty());
    EXPECT_THAT(report_of(*exercise_log), HasSubstr("never arrived"));
}

TEST_F(Reports, BlameNobodyForAPauseOrForTheEnd) {
    start(hosted(R"({ at = "4s", do = "talk", unit = "cy", for = "7s" })"));
    Tablet& one = join("ada");
    run_for(2s);
    host->handle(order::Pause{});
    run_for(500ms);
    talks(one, 1s);
    host->handle(order::Pause{false});
    run_for(4240ms);
    finish();
    EXPECT_THAT(misses_of(0), testing::IsEmpty());
    EXPECT_EQ(exercise_log->presses.size(), 1);
    EXPECT_THAT(report_of(*exercise_log),
                testing::AllOf(HasSubstr("Paused for 0:03"), HasSubstr("until the exercise ended")));
}

TEST_F(Reports, MouthToEarIsWhatARecordingShows) {
    audio::Sound beep(audio::samples_in(1500ms));
    for (std::size_t at = audio::samples_in(1s); at < beep.size(); ++at) {
        beep[at] = 0.5F * static_cast<float>(std::sin(phase_at(at, 600)));
    }
    audio::WavWriter(folder / "beep.wav").write(beep);
    for (const char* access : {"reservation", "mode2"}) {
        const std::string text =
            hosted(R"({ at = "3s", do = "talk", unit = "cy", say = "beep.wav" })",
                   R"({ name = "dee", groups = ["fire"], record = true })", fmt::format("radio.access = '{}'", access));
        const Scenario scenario = read_scenario(write("s.toml", text));
        play({.scenario = &scenario, .folder = folder / "out"});
        const audio::Sound heard = *audio::read_sound(folder / "out/heard/dee.wav", 2min);
        const auto onset = std::ranges::find_if(heard, [](float sample) { return std::abs(sample) > 0.1F; });
        start(text);
        run_for(7s);
        EXPECT_NEAR(to_milliseconds(exercise_log->presses.at(0).verdict->mouth_to_ear.value()),
                    to_milliseconds(audio::duration_of(onset - heard.begin()) - 4s), 5)
            << access;
    }
}

}  // namespace
}  // namespace talkaround::app::report_test
