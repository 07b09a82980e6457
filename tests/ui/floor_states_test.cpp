#include <set>

#include "tests/ui/screen_test.hpp"

namespace talkaround::ui {
namespace {

using namespace event;
using testing::Contains;
using testing::ElementsAre;

struct FloorState {
    std::string name;
    bool pressed = false;
    std::vector<Happening> after;
    std::vector<std::string> words;
};

std::vector<FloorState> floor_states() {
    const TalkerStart ben{"Ben"};
    const Granted granted{30s};
    return {
        {"idle", false, {}, {"Ready", "Nobody is talking"}},
        {"requesting", true, {}, {"Requesting", "Asking for the channel"}},
        {"talking", true, {granted}, {"Talking", "On air · 30 s left"}},
        {"queued", true, {ben, Queued{2}}, {"Queued", "Number 2 in line", "Ben is talking"}},
        {"receiving", false, {ben}, {"Receiving", "Ben is talking"}},
        {"emergency", false, {TalkerStart{"Ben", Urgency::emergency}}, {"Emergency", "Ben is talking"}},
        {"refused", true, {Denied{DenyReason::no_microphone}}, {"Refused", "No working microphone"}},
        {"preempted", true, {granted, Ceased{CeaseReason::preempted}}, {"Refused", "Cut off by an urgent call"}},
        {"overridden",
         true,
         {granted, Overridden{"Chief"}, Ceased{CeaseReason::overridden}, TalkerStart{"Chief"}},
         {"Overridden", "By Chief"}},
        {"out-of-time",
         true,
         {granted, TimeWarning{}, TimeLimit{}, Ceased{CeaseReason::time_limit}},
         {"Out of time", "Let go and press again"}},
    };
}

class Screen : public ScreenTest {
protected:
    void enter(const FloorState& state) {
        if (state.pressed) {
            touch().press(0, middle_of("ptt"));
            happen({Pressed{}});
        }
        happen(state.after);
    }

    void leave(const FloorState& state) {
        if (state.pressed) {
            touch().release(0, middle_of("ptt"));
        }
        happen({Released{}, Ceased{}, TalkerEnd{"Ben"}, TalkerEnd{"Chief"}});
    }

    void expect_everything_to_fit() const {
        const QRectF screen({}, window->size());
        for (const QQuickItem* one : items_in(window->contentItem())) {
            const std::string text = one->property("text").toString().toStdString();
            if (one->isVisible() && (one->inherits("QQuickText") || one->inherits("QQuickAbstractButton"))) {
                EXPECT_TRUE(screen.contains(area_of(one))) << text;
                EXPECT_FALSE(one->property("truncated").toBool()) << text;
            }
            if (one->isVisible() && one->inherits("QQuickAbstractButton")) {
                EXPECT_GE(std::min(one->width(), one->height()), 56) << text;
                EXPECT_FALSE(area_of(one).intersects(area_of(item("ptt")))) << text;
            }
        }
    }
};

TEST_F(Screen, EachFloorStateHasItsOwnWordsColourAndIcon) {
    const auto* look = window->findChild<QObject*>("look");
    std::set<QRgb> colours;
    std::set<QString> icons;
    for (const FloorState& state : floor_states()) {
        enter(state);
        EXPECT_EQ(words_on("card"), state.words);
        colours.insert(draw().pixel(area_of(item("card")).topLeft().toPoint() + QPoint(40, 4)));
        icons.insert(look->property("icon").toString());
        leave(state);
        EXPECT_THAT(words_on("card"), Contains("Ready")) << state.name;
    }
    const std::size_t looks = floor_states().size() - 1;  // To be preempted is one way of being refused.
    EXPECT_EQ(colours.size(), looks);
    EXPECT_EQ(icons.size(), looks);
}

TEST_F(Screen, EveryStateFitsEverySize) {
    const QString pictures = qEnvironmentVariable("TALKAROUND_PICTURES");
    model.showBursts({{3, "Chief", 12'300ms, 14}, {2, "Ben", 2s, 0}, {1, "Cy", 3s, 0}}, 0);
    model.showDevice(SoundPort::microphone, SoundState::failed);
    model.showDevice(SoundPort::speaker, SoundState::absent);
    for (const QSize size : {QSize(360, 740), QSize(1280, 800), QSize(800, 1280), QSize(1920, 1080), QSize(920, 660),
                             window->minimumSize()}) {
        resize(size);
        EXPECT_TRUE(item("burst0")->isVisible()) << size.height();
        for (const FloorState& state : floor_states()) {
            const auto name = QString("%1x%2-%3").arg(size.width()).arg(size.height()).arg(state.name.c_str());
            SCOPED_TRACE(name.toStdString());
            enter(state);
            const QImage picture = draw();
            EXPECT_TRUE(pictures.isEmpty() || picture.save(pictures + "/" + name + ".png"));
            expect_everything_to_fit();
            leave(state);
        }
    }
}

TEST_F(Screen, TheTimeLeftCountsDownAndWarns) {
    happen({Pressed{}, Granted{30s}});
    model.showTime(Instant{12'500ms});
    EXPECT_THAT(words_on("card"), ElementsAre("Talking", "On air · 18 s left"));
    model.showTime(Instant{25s});
    happen({TimeWarning{}});
    EXPECT_THAT(words_on("card"), ElementsAre("Finish up", "On air · 5 s left"));
}

TEST_F(Screen, ItSaysOnAirForAsLongAsTheRadioIs) {
    happen({Pressed{}, Granted{30s}, Overridden{"Chief"}});
    EXPECT_THAT(words_on("card"), Contains("Still on air, under Chief"));
    happen({Released{}});
    EXPECT_THAT(words_on("card"), Contains("Talking"));
    happen({Pressed{}, Ceased{}});
    EXPECT_THAT(words_on("card"), Contains("Requesting"));
}

TEST_F(Screen, ItShowsOnlyTheRadioThatTheUserHolds) {
    happen({TalkerStart{"Cy", Urgency::imminent_peril}}, "Ben");
    EXPECT_THAT(words_on("card"), Contains("Ready"));
    model.showRadio(1);
    EXPECT_THAT(words_on("card"), ElementsAre("Imminent peril", "Cy is talking"));
}

TEST_F(Screen, NoTextIsReadAsMarkup) {
    model.showBursts({{1, "<b>Ben</b>", 2s, 0}}, 0);
    happen({TalkerStart{"<b>Ben</b>"}});
    EXPECT_THAT(words_on("card"), Contains("<b>Ben</b> is talking"));
    for (const QQuickItem* one : items_in(window->contentItem())) {
        EXPECT_TRUE(!one->inherits("QQuickText") || one->property("textFormat").toInt() == Qt::PlainText);
    }
}

TEST_F(Screen, EachSoundDeviceReportsItsOwnFault) {
    model.showDevice(SoundPort::microphone, SoundState::live);
    model.showDevice(SoundPort::speaker, SoundState::starting);
    EXPECT_FALSE(item("notice")->isVisible());
    model.showDevice(SoundPort::microphone, SoundState::absent);
    model.showDevice(SoundPort::speaker, SoundState::live);
    EXPECT_THAT(words_on("notice"), Contains("No microphone found"));
    model.showDevice(SoundPort::microphone, SoundState::live);
    model.showDevice(SoundPort::speaker, SoundState::failed);
    EXPECT_THAT(words_on("notice"), Contains("Speaker not working"));
    tap("notice");
    tap("sample");
    EXPECT_THAT(asked, ElementsAre("devices", "sample"));
}

TEST_F(Screen, ATapStartsAReplayAndAnotherStopsIt) {
    const std::vector<ReceivedBurst> bursts{{8, "Ben", 2500ms, 3}, {7, "Cy", 1s, 0}};
    model.showBursts(bursts, 0);
    EXPECT_THAT(words_on("burst0"), ElementsAre("Ben", testing::MatchesRegex("2[.,]5 s · lost frames: 3")));
    tap("burst1");
    model.showBursts(bursts, 7);
    tap("burst1");
    EXPECT_THAT(asked, ElementsAre("replay 7", "silence"));
}

}  // namespace
}  // namespace talkaround::ui
