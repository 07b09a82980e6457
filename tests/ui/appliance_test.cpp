#include <QDBusMessage>
#include <QDBusServer>
#include <QDBusVirtualObject>

#include "app/gui/outgoing_file.hpp"
#include "app/gui/stay_awake.hpp"
#include "tests/ui/screen_test.hpp"

namespace talkaround::ui {
namespace {
namespace appliance_test {

class Appliance : public ScreenTest {
protected:
    void enter(const char* pin) {
        for (const char digit : std::string_view{pin}) {
            walk({(std::string{"digit"} + digit).c_str()});
        }
    }

    QString file_with(const char* name, const QByteArray& content) const {
        QFile file(home.filePath(name));
        EXPECT_TRUE(file.open(QIODevice::WriteOnly));
        file.write(content);
        return file.fileName();
    }
};

TEST_F(Appliance, ATextIsTypedOnTheScreenWhichNeverCoversTalkOrEmergency) {
    walk({"messages", "compose"});
    for (const QSize size : {QSize(1280, 800), QSize(800, 1280), QSize(360, 600), QSize(360, 740)}) {
        resize(size);
        for (const char* name : {"ptt", "emergency", "card", "editor"}) {
            EXPECT_FALSE(area_of(item("keyboard")).intersects(area_of(item(name)))) << name;
        }
    }
    walk({"key Shift", "key O", "key k", "key x", "key Delete", "key Space", "key 2", "key ?!#", "key ?", "key äé",
          "key ö", "send"});
    run_for(2s);
    EXPECT_EQ(at<event::Received>(ben).at(0).content.text(), "Ok 2?ö");
    EXPECT_EQ(find("keyboard"), nullptr);
    EXPECT_THAT(asked, IsEmpty());
}

TEST_F(Appliance, TheFleetsOwnStatusesAndTextsTakeOneTouch) {
    walk({"status", "status7", "messages", "compose", "texts", "text1"});
    run_for(3s);
    const auto received = at<event::Received>(ben);
    EXPECT_EQ(received.at(0).content.name, "In rehab");
    EXPECT_EQ(received.at(1).content.text(), "Need another line");
}

TEST_F(Appliance, ALockedScreenHidesMessagesAndStillTalksAndRaisesAnAlert) {
    walk({"more", "lockScreen"});
    enter("12341234");
    does(ben, command::Send{{}, MessageContent::of("Gate code 7731")}, 2s);
    EXPECT_EQ(find("page"), nullptr);
    EXPECT_EQ(find("remark"), nullptr);
    EXPECT_FALSE(item("audience")->isEnabled());
    hold("ptt", 1s);
    hold("emergency", 2s);
    EXPECT_EQ(at<event::TalkerStart>(ben).size(), 1);
    EXPECT_EQ(at<event::Alert>(ben).size(), 1);
    enter("000011112222");
    type("1234");
    EXPECT_THAT(words_on("lock"), Contains("Wrong PIN. Wait 5 s."));
    run_for(5500ms);
    enter("1234");
    EXPECT_EQ(find("lock"), nullptr);
}

TEST_F(Appliance, TheGroupsNameIsSpokenToItsUserAlone) {
    app->settings()->speak_group = true;
    walk({"audience", "group1"});
    EXPECT_GE(std::ranges::max(run_for(1s)), 0.05F);
    EXPECT_THAT(at<event::TalkerStart>(ben), IsEmpty());
}

TEST_F(Appliance, AnIconChangesInTheSameFrameAsItsWords) {
    touch().press(0, middle_of("ptt"));
    run_for(500ms);
    draw();
    says(chief, 5s);
    const QRect card = area_of(item("card")).toRect();
    const QImage first = window->grabWindow().copy(card);
    QTest::qWait(50);
    EXPECT_EQ(first, draw().copy(card));
}

TEST_F(Appliance, APhotographIsDownsizedAndShowsItsProgress) {
    QImage noise(3200, 2400, QImage::Format_RGB32);
    Random random(1);
    std::generate_n(noise.bits(), noise.sizeInBytes(), [&] { return static_cast<uchar>(random.next() | 0x80U); });
    ASSERT_TRUE(noise.save(home.filePath("roof.jpeg"), "jpeg", 100));
    ASSERT_GT(QFileInfo(home.filePath("roof.jpeg")).size(), MessageContent::largest_file);
    const MessageContent content = app::outgoing_file(home.filePath("roof.jpeg"));
    EXPECT_EQ(QImage::fromData(QByteArrayView(*content.bytes)).size(), QSize(1600, 1200));
    EXPECT_EQ(content.name, "roof.jpg");
    walk({"messages"});
    does(ada, command::Send{{}, content}, 1100ms);
    EXPECT_THAT(words_on("entry"), Contains(testing::MatchesRegex("Sending: [1-9][0-9]?%")));
}

TEST_F(Appliance, KeysAreNeitherOfferedNorSentUnderAnotherName) {
    const Bytes profile = app::read_file("tests/fleet/vectors/version-2.profile");
    const QByteArray keys(reinterpret_cast<const char*>(profile.data()), std::ssize(profile));
    EXPECT_THROW(app::outgoing_file(file_with("plan.pdf", keys)), std::runtime_error);
    EXPECT_THROW(app::outgoing_file(file_with("list.txt", "7k2m-9x4q-h3vb-t8wz-5ncd\tada\n")), std::runtime_error);
    for (const char* name : {"ada.profile", "ada.sealed", "ada.key", "fleet.secrets"}) {
        file_with(name, keys);
    }
    walk({"messages", "attach"});
    QMetaObject::invokeMethod(item("files"), "enter", Q_ARG(QUrl, QUrl::fromLocalFile(home.path())));
    ASSERT_TRUE(eventually([&] { return testing::Value(words_on("files"), Contains("plan.pdf")); }));
    EXPECT_THAT(words_on("files"), testing::Each(Not(testing::ContainsRegex("^ada|secrets"))));
}

/// Stands in for the desktop and for logind, which refuses.
class PowerServices : public QDBusVirtualObject {
public:
    QString introspect(const QString& /*path*/) const override { return {}; }

    bool handleMessage(const QDBusMessage& call, const QDBusConnection& bus) override {
        const std::scoped_lock lock(mutex_);
        calls_.push_back((call.member() + ' ' + call.arguments().value(0).toString()).toStdString());
        return bus.send(call.path().endsWith("login1") ? call.createErrorReply(QDBusError::AccessDenied, "not allowed")
                                                       : call.createReply(7U));
    }

    std::vector<std::string> calls() {
        const std::scoped_lock lock(mutex_);
        return calls_;
    }

private:
    std::mutex mutex_;
    std::vector<std::string> calls_;
};

TEST_F(WindowTest, SleepIsInhibitedWhileARadioRunsAndARefusalIsTold) {
    PowerServices services;
    QDBusServer server("unix:path=" + home.filePath("bus"));
    std::optional<QDBusConnection> served;
    QObject::connect(&server, &QDBusServer::newConnection, [&](const QDBusConnection& peer) {
        served.emplace(peer).registerVirtualObject("/org", &services, QDBusConnection::SubPath);
    });
    const QDBusConnection bus = QDBusConnection::connectToPeer(server.address(), "power");
    ASSERT_TRUE(eventually([&] { return served.has_value(); }));
    QString risk;
    {
        const app::StayAwake awake(bus, bus, [&](const QString& told) { risk = told; });
        ASSERT_TRUE(eventually([&] { return !risk.isEmpty(); }));
    }
    EXPECT_EQ(risk, "The device may suspend: not allowed");
    ASSERT_TRUE(eventually([&] { return services.calls().size() == 3; }));
    EXPECT_THAT(services.calls(),
                ElementsAre("Inhibit Talkaround", "Inhibit sleep:idle:handle-lid-switch", "UnInhibit 7"));
    served->unregisterObject("/org");
    QDBusConnection::disconnectFromPeer("power");
}

}  // namespace appliance_test
}  // namespace
}  // namespace talkaround::ui
