#include <sys/wait.h>

#include "app/runner/console.hpp"
#include "tests/fleet/fleet_test.hpp"

namespace talkaround::app {
namespace {

class FleetProgramTest : public ScratchTest {
protected:
    /// In the test's folder, with no terminal. Leaves the file "output" there.
    int fleet(const std::string& arguments) const {
        const int status = std::system(("cd " + shell_quoted(folder.string()) + " && setsid -w " +
                                        shell_quoted(TALKAROUND_PROGRAM) + " fleet " + arguments + " >output 2>&1")
                                           .c_str());
        return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    }
};

// The commands at the top of docs/reference/fleet.md, with the passphrase from a file and then from a descriptor.
TEST_F(FleetProgramTest, GoesFromNothingToFiveProfilesInThreeCommands) {
    write("secret", "correct horse battery\n");
    ASSERT_EQ(fleet("create station.toml --group fire --member ada --member ben --member cy --member dee "
                    "--passphrase-file secret"),
              0)
        << read("output");
    ASSERT_EQ(fleet("add member station.toml chief --priority 9 --admin"), 0) << read("output");
    ASSERT_EQ(
        fleet("issue station.toml --out profiles --generate-passphrases passphrases.txt --passphrase-fd 3 3<secret"), 0)
        << read("output");
    EXPECT_EQ(files_in("profiles").size(), 5);
    std::istringstream list(read("passphrases.txt"));
    int opened = 0;
    for (std::string passphrase, name; list >> passphrase >> name; ++opened) {
        const Path file = folder / "profiles" / (name + ".profile");
        EXPECT_EQ(read_profile(file, bytes_of(passphrase)).profile.member().name, name);
        EXPECT_EQ(status(file).permissions(), owner_only);
        EXPECT_THAT(read("output"), Not(HasSubstr(passphrase)));
    }
    EXPECT_EQ(opened, 5);
    EXPECT_EQ(status(folder / "station.secrets").permissions(), owner_only);
    EXPECT_EQ(status(folder / "passphrases.txt").permissions(), owner_only);
}

TEST_F(FleetProgramTest, ExitsWithTwoForAWrongCall) {
    write("f.toml", "version = 1\n[[group]]\nname = 'fire'\nlayer2_id = 1\n");
    for (const auto& [arguments, complaint] : std::map<std::string, std::string>{
             {"lst", "neither a command nor a fleet file"},
             {"check missing.toml", "missing.toml: cannot be read"},
             {"create new.toml", "use --passphrase-file"},
             {"create new.toml --passphrase secret", "not expected"},
             {"rotate f.toml", "f.secrets: is not there"},
             {"add member f.toml ada --priority 256", "from 0 to 255"},
             {"show f.toml", "is not a profile"},
         }) {
        EXPECT_EQ(fleet(arguments), 2) << arguments;
        EXPECT_THAT(read("output"), HasSubstr(complaint)) << arguments;
    }
    EXPECT_EQ(files_in("").size(), 2);
}

}  // namespace
}  // namespace talkaround::app
