#include "tests/ui/screen_test.hpp"
#include "ui/live_model.hpp"

namespace talkaround::ui {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Not;

class LiveScreenTest : public WindowTest {
protected:
    void SetUp() override { open(model); }

    void happen(const Happening& what) {
        model.show({.unit = "ada", .what = what});
        draw();
    }

    LiveModel model{"ada", {"fire", "ems"}};
};

TEST_F(LiveScreenTest, TheFloorCardSaysWhyTheRadioCannotTalk) {
    happen(event::Medium{MediumState::receive_only, "it has no transmitter"});
    EXPECT_THAT(words_on("link"), ElementsAre("Listening only"));
    EXPECT_THAT(words_on("card"), Contains("Listening only"));

    happen(event::Medium{MediumState::down, "unplugged"});
    EXPECT_THAT(words_on("card"), Contains("No link"));

    happen(event::Medium{MediumState::up, "wlan0"});
    EXPECT_THAT(words_on("link"), ElementsAre("Link up"));
    EXPECT_THAT(words_on("card"), Not(Contains("No link")));
}

TEST_F(LiveScreenTest, FaultsAreAddedUpByKind) {
    EXPECT_THAT(words_on("faults"), ElementsAre());
    happen(event::MediumFault{MediumFaultKind::late_burst, 2});
    happen(event::MediumFault{MediumFaultKind::overflow, 1});
    happen(event::MediumFault{MediumFaultKind::late_burst, 3});
    EXPECT_THAT(words_on("faults"), ElementsAre("Overflows: 1 · Late bursts: 5"));
}

TEST_F(LiveScreenTest, ATapSelectsAGroup) {
    std::vector<std::string> selected;
    QObject::connect(&model, &LiveModel::commanded,
                     [&](const Command& command) { selected.push_back(std::get<command::Select>(command).group); });
    tap("group1");
    EXPECT_THAT(selected, ElementsAre("ems"));
}

}  // namespace
}  // namespace talkaround::ui
