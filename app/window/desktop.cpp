#include "app/window/desktop.hpp"

#include <QQmlApplicationEngine>
#include <QTimer>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include <fmt/core.h>

#include "core/basic/time.hpp"
#include "ui/screen.hpp"

namespace talkaround::app {
namespace {

constexpr auto between_polls = 16ms;

// Qt has no way to ask whether there is a display: it tries, and aborts if there is none.
void explain_missing_display(QtMsgType type, const QMessageLogContext& /*context*/, const QString& message) {
    if (type == QtFatalMsg) {
        std::fputs(
            "talkaround: the app needs a display, and none could be opened. Check DISPLAY, or do without one: "
            "talkaround run SCENARIO, or talkaround radio --headless\n",
            stderr);
        std::_Exit(2);
    }
    if (type != QtInfoMsg) {
        fmt::print(stderr, "talkaround: {}\n", message.trimmed().toStdString());
    }
}

}  // namespace

Desktop::Desktop(char* program_name) : arguments_{program_name, nullptr} {
    const QtMessageHandler usual_handler = qInstallMessageHandler(explain_missing_display);
    application_.emplace(argument_count_, arguments_.data());
    qInstallMessageHandler(usual_handler);
}

void Desktop::show(ui::HandsetModel& model, const std::function<bool()>& poll) {
    QQmlApplicationEngine engine;
    if (ui::open_screen(engine, model) == nullptr) {
        throw std::runtime_error("talkaround: the screen would not load; are the Qt Quick modules installed?");
    }
    // No exception may pass through Qt.
    std::exception_ptr error;
    QTimer timer;
    QObject::connect(&timer, &QTimer::timeout, [&] {
        try {
            if (poll()) {
                return;
            }
        } catch (const std::exception&) {
            error = std::current_exception();
        }
        timer.stop();
        QCoreApplication::quit();
    });
    timer.start(between_polls);
    QGuiApplication::exec();
    if (error) {
        std::rethrow_exception(error);
    }
}

}  // namespace talkaround::app
