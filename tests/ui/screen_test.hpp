#pragma once

#include <QGuiApplication>
#include <QQmlApplicationEngine>
#include <QQuickItem>
#include <QQuickWindow>
#include <memory>
#include <string>
#include <vector>

#include <QtTest/qtest_gui.h>
#include <gmock/gmock.h>

#include "ui/demo_model.hpp"
#include "ui/screen.hpp"

namespace talkaround::ui {

/// A real screen on the offscreen platform. Any warning from Qt or QML fails the test.
class WindowTest : public testing::Test {
protected:
    static void SetUpTestSuite() {
        static int argument_count = 1;
        static std::string name = "ui_tests";
        static char* arguments = name.data();
        qputenv("QT_QPA_PLATFORM", "offscreen");
        application = std::make_unique<QGuiApplication>(argument_count, &arguments);
        touchscreen.reset(QTest::createTouchDevice());
    }

    static void TearDownTestSuite() {
        touchscreen.reset();
        application.reset();
    }

    void open(HandsetModel& shown) {
        qInstallMessageHandler([](QtMsgType, const QMessageLogContext&, const QString& message) {
            // That one is about the account that runs the tests.
            EXPECT_TRUE(message.startsWith("QStandardPaths")) << message.toStdString();
        });
        window = open_screen(*engine, shown);
        ASSERT_NE(window, nullptr);
        resize({1280, 800});
        activate(*window);
    }

    void TearDown() override {
        engine.reset();
        qInstallMessageHandler(nullptr);
    }

    static void activate(QWindow& which) {
        which.requestActivate();
        ASSERT_TRUE(QTest::qWaitForWindowActive(&which, 60'000));
    }

    /// Drawing the window settles its layouts.
    QImage draw() const {
        QCoreApplication::processEvents();
        return window->grabWindow();
    }

    void resize(QSize size) const {
        window->resize(size);
        draw();
    }

    /// Everything that is drawn in `root`, and itself.
    static QList<QQuickItem*> items_in(QQuickItem* root) {
        QList<QQuickItem*> items{root};
        for (qsizetype next = 0; next < items.size(); ++next) {
            items += items[next]->childItems();
        }
        return items;
    }

    QQuickItem* item(const char* name) const {
        for (QQuickItem* one : items_in(window->contentItem())) {
            if (one->objectName() == name) {
                return one;
            }
        }
        throw std::invalid_argument(name);
    }

    std::vector<std::string> words_on(const char* name) const {
        std::vector<std::string> words;
        for (const QQuickItem* one : items_in(item(name))) {
            if (one->inherits("QQuickText") && one->isVisible()) {
                words.push_back(one->property("text").toString().toStdString());
            }
        }
        return words;
    }

    static QRectF area_of(const QQuickItem* one) { return one->mapRectToScene({{}, one->size()}); }
    QPoint middle_of(const char* name) const { return area_of(item(name)).center().toPoint(); }

    QTest::QTouchEventSequence touch() const { return QTest::touchEvent(window, touchscreen.get()); }

    void tap(const char* name) const {
        draw();
        touch().press(0, middle_of(name));
        touch().release(0, middle_of(name));
    }

    static inline std::unique_ptr<QGuiApplication> application;
    static inline std::unique_ptr<QPointingDevice> touchscreen;

    std::unique_ptr<QQmlApplicationEngine> engine = std::make_unique<QQmlApplicationEngine>();
    QQuickWindow* window = nullptr;
};

/// The demo's.
class ScreenTest : public WindowTest {
protected:
    void SetUp() override {
        QObject::connect(&model, &DemoModel::commanded, [this](const Command& command) {
            asked.emplace_back(std::holds_alternative<command::Press>(command) ? "press" : "release");
        });
        QObject::connect(&model, &DemoModel::radioWanted, [this](std::size_t unit) { ask("radio", unit); });
        QObject::connect(&model, &DemoModel::replayWanted, [this](int burst) { ask("replay", burst); });
        QObject::connect(&model, &DemoModel::silenceWanted, [this] { asked.emplace_back("silence"); });
        QObject::connect(&model, &DemoModel::sampleWanted, [this] { asked.emplace_back("sample"); });
        QObject::connect(&model, &DemoModel::devicesWanted, [this] { asked.emplace_back("devices"); });
        open(model);
    }

    void happen(const std::vector<Happening>& happenings, const std::string& unit = "Ada") {
        for (const Happening& what : happenings) {
            model.show({.unit = unit, .what = what});
        }
    }

    void ask(const std::string& what, std::size_t which) { asked.push_back(what + " " + std::to_string(which)); }

    std::vector<std::string> asked;
    DemoModel model{"Fireground", {{"Ada"}, {"Ben"}, {"Cy"}, {"Chief", true}}};
};

}  // namespace talkaround::ui
