#include "app/report/journal_writer.hpp"
#include "app/report/report.hpp"
#include "app/report/retelling.hpp"
#include "app/runner/run.hpp"
#include "app/support/archive.hpp"
#include "app/support/error.hpp"
#include "tests/exercise/hosted.hpp"

namespace talkaround::app::journal_test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Journal : public HostTest {
protected:
    void eventful() {
        start(hosted(
            R"({ at = "3s", do = "mayday", unit = "cy", clip = "mayday", for = "1s" }, { at = "1s", do = "note", text = "watch" },
            { at = "1s", do = "jam", position = [900, 0], for = "1s" }, { at = "1s", do = "fade", unit = "ben", loss_db = 90 },
            { at = "1s", do = "move", unit = "cy", position = [9, 9], for = "1s" }, { at = "2s", do = "power_off", unit = "chief" },
            { held = true, do = "send", unit = "chief", text = "Out" }, { held = true, do = "coverage_off" })",
            "", R"(expect = [{ unit = "ada", event = "granted" }, { unit = "ben", event = "granted" }])"));
        Tablet& one = join("ada");
        host->handle(order::Skip{5});
        run_for(6s);
        talks(one, 1s);
        one.handset.handle(command::Send{{}, MessageContent::of("On my way")});
        host->handle(order::Fire{6});
        host->handle(order::Place{ada, {-30, 0}});
        host->handle(order::Note{"Good"});
        run_for(2s);
        finish();
    }

    std::string complaint(const std::string& content) const {
        try {
            read_journal(write("exercise.jsonl", content));
        } catch (const InputError& error) {
            return error.what();
        }
        return "";
    }
};

TEST_F(Journal, ALineThatWouldFillTheMemoryIsRefused) {
    EXPECT_THAT(complaint(std::string(1'000'001, '[')), HasSubstr("1000000 arrays and objects"));
    const Path file = write("huge.jsonl", "");
    resize_file(file, 10'000'000'000);
    EXPECT_THAT([&] { read_journal(file); }, testing::ThrowsMessage<InputError>(HasSubstr("48000000 bytes")));
}

TEST(Events, AreReadBackAsTheyWereWritten) {
    for (std::size_t kind = 0; kind < event_names().size(); ++kind) {
        const Event event{Instant{1500us}, "ada", {Audience::Kind::peer, "ben"}, alternative_at<EventDetail>(kind)};
        EXPECT_EQ(to_json(event_from_json(to_json(event)).value()), to_json(event));
    }
    EXPECT_FALSE(event_from_json(R"({"t_ms":1,"unit":"a","group":"b","event":"denied","reason":"whim"})"));
    EXPECT_FALSE(event_from_json(std::string(100'000, '[')));
}

TEST_F(Journal, GivesTheSameReportAgain) {
    eventful();
    const auto again = read_journal(write("exercise.jsonl", journal));
    EXPECT_EQ(report_of(*again), report_of(*exercise_log));
    EXPECT_EQ(again->site_actions.size(), 5);
    EXPECT_FALSE(again->checks.at(0).instead);
    EXPECT_TRUE(again->checks.at(1).instead);
}

TEST_F(Journal, OfVersionOneOpens) {
    const auto old = read_journal("tests/exercise/vectors/version-1.jsonl");
    EXPECT_EQ(old->damaged_lines, 0);
    EXPECT_TRUE(old->closed);
    EXPECT_THAT(ics309_of(*old), HasSubstr("12:00:00"));
    EXPECT_THAT(report_of(*old),
                testing::AllOf(HasSubstr("out of range"), HasSubstr("On my way"), HasSubstr("data-sound")));
}

TEST_F(Journal, ThatACrashHasCutShortOrThatIsDamagedKeepsTheRest) {
    eventful();
    const auto cut = read_journal(write("exercise.jsonl", journal.substr(0, journal.find("On my way"))));
    EXPECT_EQ(cut->presses.size(), 2);
    EXPECT_EQ(cut->damaged_lines, 0);
    EXPECT_THAT(report_of(*cut), HasSubstr("was not ended"));
    const auto damaged = read_journal(write("exercise.jsonl", replaced(journal, R"("Good")", "Good")));
    EXPECT_EQ(damaged->damaged_lines, 1);
    EXPECT_TRUE(damaged->closed);
    EXPECT_THAT(complaint(replaced(journal, R"("talkaround_exercise":1)", R"("talkaround_exercise":2)")),
                HasSubstr("later release"));
    EXPECT_THAT(complaint("{}\n"), HasSubstr("not the record of an exercise"));
}

TEST_F(Journal, ThatHasLostEntriesSaysSoThoughTheDiskWorksAgain) {
    JournalWriter writer(folder / "exercise.jsonl", "{}", 1);
    writer.write({Entry{Instant{}, entry::Note{"kept"}}, Entry{Instant{}, entry::Note{"dropped"}}});
    writer.close();
    EXPECT_THAT(read("exercise.jsonl"), testing::AllOf(HasSubstr("kept"), Not(HasSubstr("dropped"))));
    EXPECT_THAT(writer.failure().value_or(""), HasSubstr("may be missing"));
}

TEST_F(Journal, IsSavedAsAScenarioThatPlaysWhatHappened) {
    eventful();
    save_as_scenario(*exercise_log, folder / "again.toml");
    const Scenario scenario = read_scenario(folder / "again.toml");
    play({.scenario = &scenario, .folder = folder / "out"});
    const std::string log = read("out/ics309.csv");
    EXPECT_EQ(std::ranges::count(log, '\n'), std::ranges::count(ics309_of(*exercise_log), '\n'));
    EXPECT_THAT(log, testing::AllOf(HasSubstr("EMERGENCY voice"), HasSubstr("On my way"), HasSubstr("\"Out\"")));
    EXPECT_THAT(read("again.toml"),
                testing::AllOf(HasSubstr("again-speech/2-ada.wav"), HasSubstr("[-30, 0]"), HasSubstr("Good"),
                               Not(HasSubstr("power_off")), Not(HasSubstr("coverage_off"))));
}

}  // namespace
}  // namespace talkaround::app::journal_test
