#include <sys/wait.h>

#include "app/runner/console.hpp"
#include "tests/app/scratch.hpp"

// The built program, called from a shell as a CI job calls it.

namespace talkaround::app::program_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Key;

class ProgramTest : public ScratchTest {
protected:
    /// Runs in the test's folder, and leaves the files "stdout" and "stderr" there.
    int shell(const std::string& command) const {
        const int status =
            std::system(("cd " + shell_quoted(folder.string()) + " && (" + command + ") >stdout 2>stderr").c_str());
        return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    }

    int run(const std::string& arguments) const {
        return shell(shell_quoted(TALKAROUND_PROGRAM) + " run " + arguments);
    }
};

TEST_F(ProgramTest, ExitsWithZeroAndWritesNothingUnlessAsked) {
    write("s.toml", crew + "record = true\n" + ada_talks + expecting("ada", "granted"));
    EXPECT_EQ(run("s.toml --seeds 3-4 --jobs 2"), 0);
    EXPECT_THAT(read("stdout"), HasSubstr("2 of 2 runs passed"));
    EXPECT_EQ(read("stderr"), "");
    EXPECT_THAT(files_in(""), ElementsAre(Key("s.toml"), Key("stderr"), Key("stdout")));
}

TEST_F(ProgramTest, ExitsWithOneAndACommandThatRepeatsTheFailure) {
    write("-it's $a (test).toml", crew + ada_talks + expecting("ben", "granted"));
    EXPECT_EQ(run(". --seed 18446744073709551615"), 1);
    const std::string report = read("stdout");
    const std::string heading = "repeat:   ";
    const std::size_t command = report.find(heading) + heading.size();
    EXPECT_EQ(shell(report.substr(command, report.find('\n', command) - command)), 1);
    EXPECT_EQ(read("stdout"), report);
}

TEST_F(ProgramTest, ExitsWithTwoForAWrongScenario) {
    write("s.toml", replaced(crew, "groups", "grups"));
    EXPECT_EQ(run("s.toml"), 2);
    EXPECT_EQ(read("stderr"), "s.toml:7: unknown key 'grups' in [[unit]]; did you mean 'groups'?\n");
    EXPECT_EQ(read("stdout"), "");
}

TEST_F(ProgramTest, ExitsWithTwoForAWrongCall) {
    write("s.toml", crew);
    for (const auto& [arguments, complaint] : std::map<std::string, std::string>{
             {"", "SCENARIO is required"},
             {"missing.toml", "missing.toml: cannot be read"},
             {"s.toml --seed=-1", "--seed is '-1'"},
             {"s.toml --seed 1-5", "a range goes with --seeds"},
             {"s.toml --seeds 100", "such as 1-1000"},
             {"s.toml --seeds 5-1", "a rising range"},
             {"s.toml --seeds 0-18446744073709551615", "over 1000000 runs"},
             {"s.toml --seed 1 --seeds 1-2", "excludes"},
             {"s.toml --jobs 0", "--jobs is '0'"},
             {"s.toml --access tdma", "expected mode2 or reservation"},
             {"s.toml --capture", "requires --out"},
             {"s.toml --out ''", "--out"},
             {"s.toml --out s.toml", "cannot make the folder"},
             {"s.toml >/dev/full", "standard output"},
         }) {
        EXPECT_EQ(run(arguments), 2) << arguments;
        EXPECT_THAT(read("stderr"), HasSubstr(complaint)) << arguments;
    }
}

TEST_F(ProgramTest, RefusesWhatIsOverALimitUnderACapOnMemory) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    GTEST_SKIP() << "a sanitizer reserves more than any cap";
#endif
    std::filesystem::resize_file(write("huge", ""), std::uintmax_t{8} << 30U);
    write("line.toml", "name = '" + std::string(3'000'000, 'x') + "'");
    std::string deep = "name = ";
    std::string units = "duration = '1s'\n[[group]]\nname = 'g'\n";
    for (int count = 0; count < 20'000; ++count) {
        deep += "[\n";
        units += "[[unit]]\nname = 'u" + std::to_string(count) + "'\ngroups = ['g']\n";
    }
    write("deep.toml", deep);
    write("units.toml", units);
    for (const auto& [arguments, complaint] : {std::pair{"run huge", "over the limit of 16 MB"},
                                               {"run /dev/zero", "over the limit of 16 MB"},
                                               {"run line.toml", "over the limit of 10000 bytes"},
                                               {"run deep.toml", "depth of 256"},
                                               {"run units.toml", "the limit is 5000"},
                                               {"fleet show huge", "over the limit of 256 MB"}}) {
        EXPECT_EQ(shell("ulimit -v 600000 && " + shell_quoted(TALKAROUND_PROGRAM) + " " + arguments), 2) << arguments;
        EXPECT_THAT(read("stderr"), HasSubstr(complaint));
    }
}

TEST_F(ProgramTest, NamesWhyItCannotPrint) {
    write("s.toml", crew);
    write("f.toml", "version = 1\n[[group]]\nname = \"fire\"\nlayer2_id = 1\n");
    for (const std::string arguments : {"--version", "--help", "run s.toml", "fleet list f.toml"}) {
        EXPECT_EQ(shell(shell_quoted(TALKAROUND_PROGRAM) + " " + arguments + " >/dev/full"), 2) << arguments;
        EXPECT_THAT(read("stderr"), HasSubstr("No space left on device")) << arguments;
    }
}

TEST_F(ProgramTest, AClosedPipeEndsTheRunsUnlessTheyHaveAFolderToFill) {
    write("s.toml", crew + expecting("ben", "granted"));
    // Descriptor 4 is a pipe whose only reader has gone.
    const std::string program =
        "rm -f pipe && mkfifo pipe && exec 3<>pipe 4>pipe 3<&- && " + shell_quoted(TALKAROUND_PROGRAM);
    EXPECT_EQ(shell(program + " run s.toml --jobs 1 --seeds 1-1000000 >&4"), 2);
    EXPECT_EQ(read("stderr"), "cannot write the results to standard output: Broken pipe\n");
    EXPECT_EQ(shell(program + " run s.toml --jobs 1 --seeds 1-2 --out out >&4"), 2);
    EXPECT_THAT(read("out/summary.json"), HasSubstr(R"("failed": 2)"));
}

TEST_F(ProgramTest, NoFileTakesThePlaceOfAClosedOutput) {
    write("s.toml", crew);
    EXPECT_EQ(run("s.toml --seeds 1-2 --out out >&-"), 2);
    EXPECT_THAT(read("stderr"), HasSubstr("standard output"));
    EXPECT_THAT(read("out/junit.xml"), testing::Not(HasSubstr("PASS")));
}

}  // namespace
}  // namespace talkaround::app::program_test
