#include <sys/wait.h>

#include "app/run/console.hpp"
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

}  // namespace
}  // namespace talkaround::app::program_test
