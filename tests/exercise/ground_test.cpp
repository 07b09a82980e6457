#include "app/support/error.hpp"
#include "tests/exercise/hosted.hpp"

namespace talkaround::app::ground_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Misses : public HostTest {
protected:
    /// Of Cy's burst from 4 s to 6 s.
    std::vector<std::string> with(const std::string& steps, const std::string& units = "",
                                  const std::string& more = "") {
        start(hosted(R"({ at = "4s", do = "talk", unit = "cy", for = "2s" },)" + steps, units, more));
        run_for(8s);
        finish();
        return misses_of(std::ranges::find(exercise_log->presses, cy, &ExerciseLog::Press::unit) -
                         exercise_log->presses.begin());
    }

    std::string complaint(const std::string& text) {
        try {
            start(text);
        } catch (const InputError& error) {
            return error.what();
        }
        return "";
    }
};

TEST_F(Misses, NoneOnOpenGround) {
    EXPECT_THAT(with(""), IsEmpty());
    EXPECT_EQ(exercise_log->presses[0].verdict->heard_by, 3);
}

TEST_F(Misses, WallsAddUpAtEitherFidelity) {
    const std::string one_wall = "wall = [{ from = [-9, 20], to = [9, 20], loss_db = 40 }]\n";
    const std::string building = "building = [{ from = [-5, -5], to = [5, 5], loss_db = 40 }]\n";
    EXPECT_THAT(with("", "", one_wall), IsEmpty());
    EXPECT_THAT(with("", "", one_wall + building), ElementsAre("ada out_of_range"));
    EXPECT_THAT(with("", "", one_wall + building + R"(radio = { fidelity = "iq", bandwidth_mhz = 1.4 })"),
                ElementsAre("ada out_of_range"));
}

TEST_F(Misses, AUnitThatWalksOutOfABuildingHearsAgain) {
    EXPECT_THAT(with(R"({ at = "1s", do = "move", unit = "ada", position = [-20, 0], for = "1s" })", "",
                     "building = [{ from = [-5, -5], to = [5, 5], loss_db = 90 }]"),
                IsEmpty());
}

TEST_F(Misses, AFadeAndAJammerLastForTheirTime) {
    EXPECT_THAT(with(R"({ at = "3s", do = "fade", unit = "cy", other = "ben", loss_db = 90 })"),
                ElementsAre("ben out_of_range"));
    EXPECT_THAT(with(R"({ at = "3s", do = "fade", unit = "ben", loss_db = 90, for = "500ms" })"), IsEmpty());
    EXPECT_THAT(with(R"({ at = "3s", do = "jam", position = [51, 0], power_dbm = 20 })"), ElementsAre("ben jammed"));
    EXPECT_THAT(with(R"({ at = "3s", do = "jam", position = [51, 0], for = "500ms" })"), IsEmpty());
}

TEST_F(Misses, CoverageThatDropsCutsTheDispatcherOff) {
    const std::string units =
        R"({ name = "desk", groups = ["fire"], wired = true }, { name = "van", groups = ["fire"], gateway = true })";
    EXPECT_THAT(with("", units), IsEmpty());
    EXPECT_THAT(with(R"({ at = "3s", do = "coverage_off" })", units), ElementsAre("desk out_of_range"));
}

TEST_F(Misses, AnAgencyMissesNothingBeforeItArrives) {
    const std::string officer = R"({ name = "dee", groups = ["police", "fire"] })";
    EXPECT_THAT(with(R"({ at = "7s", do = "arrive", group = "police" })", officer), IsEmpty());
    EXPECT_EQ(exercise_log->presses[0].verdict->heard_by, 3);
    EXPECT_THAT(with(R"({ at = "1s", do = "arrive", group = "police" })", officer), IsEmpty());
    EXPECT_EQ(exercise_log->presses[0].verdict->heard_by, 4);
}

TEST_F(Misses, EachHasItsCause) {
    EXPECT_THAT(with(R"({ at = "5s", do = "power_off", unit = "ben" })"), ElementsAre("ben radio_off"));
    EXPECT_THAT(with(R"({ at = "2s", do = "revoke", unit = "chief", other = "ben" })"), ElementsAre("ben wrong_key"));
    EXPECT_THAT(with(R"({ at = "5s", do = "mayday", unit = "ada" })"), ElementsAre("everybody overridden"));
    EXPECT_THAT(with(R"({ at = "3s", do = "talk", unit = "eve", for = "4s" })",
                     R"({ name = "dee", groups = ["police", "fire"] }, { name = "eve", groups = ["police"] })"),
                ElementsAre("dee other_group"));
}

TEST_F(Misses, TwoWhoCannotHearEachOtherCollideUntilOneBetweenThemStopsOne) {
    with(
        R"({ at = "3s", do = "block", unit = "cy", other = "ben" }, { at = "3s", do = "block", unit = "cy", other = "chief" },
            { at = "3s", do = "block", unit = "ada", other = "chief" }, { at = "3s", do = "talk", unit = "ben", for = "4s", urgency = "normal" },
            { at = "0s", do = "move", unit = "ben", position = [5, 0] }, { at = "3s", do = "fade", unit = "ada", other = "cy", loss_db = 60 })");
    EXPECT_THAT(misses_of(1), testing::IsSupersetOf({"everybody collision", "ben out_of_range"}));
}

TEST_F(Misses, MistakesInTheNewKeysAreNamed) {
    EXPECT_THAT(complaint(hosted(R"({ at = "1s", do = "talk", unit = "cy", clip = "evacate" })")),
                HasSubstr("'evacuate'"));
    EXPECT_THAT(complaint(hosted(R"({ at = "1s", do = "arrive", group = "police" })")),
                HasSubstr("nobody would arrive"));
    EXPECT_THAT(complaint(hosted(R"({ at = "1s", do = "jam", unit = "cy" })")), HasSubstr("unknown key 'unit'"));
    EXPECT_THAT(complaint(hosted(R"({ do = "unjam" })")), HasSubstr("has no 'at'"));
    EXPECT_THAT(complaint(hosted("", "", "building = [{ from = [0, 0], to = [0, 9] }]")), HasSubstr("no area"));
    EXPECT_THAT(complaint(hosted("", R"({ name = "van", groups = ["fire"], gateway = true, seat = true })")),
                HasSubstr("one link"));
}

}  // namespace
}  // namespace talkaround::app::ground_test
