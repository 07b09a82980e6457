#include <sqlite3.h>

#include "tests/ui/screen_test.hpp"
#include "ui/map_tiles.hpp"

namespace talkaround::ui {
namespace {
namespace command_test {

using testing::IsSupersetOf;
using testing::StartsWith;

class Commander : public ScreenTest {
protected:
    void SetUp() override { start(chief); }

    QString exported(const char* name) const {
        const QFileInfoList folders =
            QDir(home.filePath("Talkaround incidents")).entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot);
        QFile file(folders.value(0).filePath() + '/' + name);
        return file.open(QIODevice::ReadOnly) ? file.readAll() : QString{};
    }

    /// One with the tile that is north-east of where the equator meets the prime meridian, at zoom 18.
    QString map_with(const QByteArray& tile) const {
        QString file = home.filePath("site.mbtiles");
        QFile::remove(file);
        sqlite3* database = nullptr;
        sqlite3_open(file.toUtf8(), &database);
        const QByteArray script =
            "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); INSERT INTO tiles VALUES (18, 131072, "
            "131072, x'" +
            tile.toHex() + "')";
        EXPECT_EQ(sqlite3_exec(database, script, nullptr, nullptr, nullptr), SQLITE_OK);
        sqlite3_close(database);
        return file;
    }
};

TEST_F(Commander, TakesAMaydayAnswersOnItsGroupAndClosesIt) {
    does(ada, command::Select{"Command"});
    does(ada, command::RaiseAlert{});
    does(ben, command::AcknowledgeAlert{"Ada"});
    EXPECT_THAT(words_on("alarm"), IsSupersetOf({"Ada", "Seen by Ben, not by command", "Take it"}));
    EXPECT_EQ(find("silence"), nullptr);
    walk({"aside"});
    EXPECT_THAT(words_on("trouble"), ElementsAre("Emergency: Ada, not taken"));
    walk({"trouble", "acknowledge"});
    EXPECT_THAT(words_on("ptt"), Contains("Answer Ada on Command"));
    EXPECT_LT(middle_of("Ada").y(), middle_of("Ben").y());
    isolate(ada);
    run_for(10s);
    EXPECT_THAT(words_on("alarm"), Contains("Contact lost"));
    hold("closeAlert", 2s);
    EXPECT_EQ(at<event::AlertClosed>(ben).size(), 1);
    EXPECT_THAT(words_on("ptt"), Contains("Hold to talk"));
}

TEST_F(Commander, SeesWhoHasAnsweredWhoHasNotAndWhoIsOutOfReach) {
    does(ben, command::SetBattery{12});
    isolate(cy);
    run_for(40s);
    tap("evacuate");
    run_for(2s);
    EXPECT_THAT(at<event::Order>(ada), IsEmpty());
    hold("evacuate", 2s);
    does(ada, command::Respond{}, 2s);
    EXPECT_THAT(words_on("given0"),
                ElementsAre(HasSubstr("1 of 3 have answered"), StartsWith("No answer: Ben · Out of reach: Cy")));
    EXPECT_THAT(words_on("Ben"), IsSupersetOf({"12%", "No answer"}));
    hold("given0", 2s);
    EXPECT_EQ(at<event::OrderEnded>(ben).size(), 1);
    EXPECT_EQ(find("given0"), nullptr);
}

TEST_F(Commander, BroadcastsOnlyItsNextPress) {
    walk({"broadcast"});
    EXPECT_THAT(words_on("ptt"), Contains("Broadcast to Fireground"));
    hold("ptt", 1s);
    hold("ptt", 1s);
    const auto bursts = at<event::TalkerStart>(ben);
    EXPECT_TRUE(bursts.at(0).broadcast);
    EXPECT_FALSE(bursts.at(1).broadcast);
}

TEST_F(Commander, ExportsTheIncidentSinceItsClockBegan) {
    does(ben, command::Send{{}, MessageContent::of("Before it")}, 2s);
    hold("clock", 2s);
    says(ben, 1s);
    run_for(2s);
    does(cy, command::Send{{}, MessageContent::of("=<b>Water on")}, 2s);
    hold("rollCall", 2s);
    does(ada, command::Respond{}, 2s);
    hold("given1", 2s);
    walk({"more", "export"});
    ASSERT_TRUE(eventually([&] { return find("notice") != nullptr; }));
    const QString log = exported("ics309.csv");
    for (const char* part :
         {"INCIDENT: As heard by Chief", R"("Ben",1,"Fireground")", "'=<b>Water on", "Roll call ordered",
          "No answer from Ben, Cy", R"("Ada",1,"Chief",1,"Roll call answered")"}) {
        EXPECT_TRUE(log.contains(part)) << part << log.toStdString();
    }
    EXPECT_FALSE(log.contains("Before it"));
    const QString report = exported("report.html");
    EXPECT_EQ(report.count("data-sound=\""), 1);
    EXPECT_FALSE(report.contains(">EXERCISE") || report.contains("<b>Water") || report.contains("Everybody heard"));
}

TEST_F(Commander, TheMapLiesUnderTheCrewAndAWrongFileIsNamed) {
    QImage green(256, 256, QImage::Format_RGB32);
    green.fill(QColor(1, 200, 3));
    QBuffer png;
    green.save(&png, "png");
    app->settings()->setProperty("map", map_with(png.data()));
    walk({"map"});
    // Ada stands at the tile's south-west corner, Ben within it, and the Chief south of it.
    const QRect area = area_of(item("crewMap")).toRect();
    const QImage picture = draw();
    const auto is_green = [&](double across, double down) {
        return picture.pixelColor(area.left() + qRound(across * area.width()),
                                  area.top() + qRound(down * area.height())) == QColor(1, 200, 3);
    };
    EXPECT_TRUE(is_green(0.6, 0.1));
    EXPECT_FALSE(is_green(0.6, 0.9));
    EXPECT_FALSE(is_green(0.1, 0.1));
    EXPECT_EQ(find("mapProblem"), nullptr);

    EXPECT_THAT(MapTiles(map_with("\x1F\x8B vector")).problem().toStdString(), HasSubstr("expected PNG or JPEG"));
    EXPECT_THAT(MapTiles("README.md").problem().toStdString(), HasSubstr("expected an MBTiles file"));
    app->settings()->setProperty("map", home.filePath("gone.mbtiles"));
    EXPECT_THAT(words_on("mapProblem"), ElementsAre("gone.mbtiles is not there"));
}

using Addressee = ScreenTest;

TEST_F(Addressee, EachOrderTakesATapOfItsOwn) {
    does(chief, command::GiveOrder{OrderKind::roll_call});
    does(chief, command::GiveOrder{OrderKind::evacuate});
    walk({"respond"});
    run_for(2s);
    EXPECT_THAT(at<event::OrderAnswered>(chief),
                ElementsAre(testing::Field(&event::OrderAnswered::kind, OrderKind::evacuate)));
    EXPECT_THAT(words_on("order"), Contains("Roll call"));
}

TEST_F(Addressee, AMaydayThatWasHeardInPartIsReplayedWhole) {
    does(ben, command::Select{"Command"});
    touch().press(0, middle_of("ptt"));
    says(ben, 4s, Urgency::emergency);
    run_for(2s);
    touch().release(0, middle_of("ptt"));
    run_for(4s);
    walk({"aside", "replay"});
    EXPECT_GE(app::time_at(run_for(5s), app::Headset::hum), 3500ms);
    EXPECT_EQ(find("burst2"), nullptr);
}

TEST_F(Addressee, AnEvacuationSoundsThroughTalkUntilItIsAnsweredByHand) {
    constexpr double horn = 950;  // Hz.
    says(ben, 20s);
    does(chief, command::GiveOrder{}, 3s);
    EXPECT_THAT(words_on("order"), IsSupersetOf({"EVACUATE", "From Chief"}));
    EXPECT_GE(app::time_at(run_for(6s), horn), 1s);
    isolate(chief);
    walk({"respond"});
    EXPECT_EQ(app::time_at(run_for(4s), horn), 0ms);
    EXPECT_THAT(words_on("trouble"), ElementsAre("Chief does not have your answer yet"));
    isolate(chief, false);
    run_for(8s);
    EXPECT_THAT(words_on("trouble"), IsEmpty());
    EXPECT_EQ(at<event::OrderAnswered>(chief).size(), 1);
}

}  // namespace command_test
}  // namespace
}  // namespace talkaround::ui
