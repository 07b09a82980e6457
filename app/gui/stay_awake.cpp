#include "app/gui/stay_awake.hpp"

#include <QCoreApplication>
#include <QDBusMessage>
#include <QDBusPendingCallWatcher>

namespace talkaround::app {
namespace {

QDBusMessage screen_saver_call(const char* method) {
    return QDBusMessage::createMethodCall("org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver",
                                          "org.freedesktop.ScreenSaver", method);
}

}  // namespace

StayAwake::StayAwake(const QDBusConnection& session, const QDBusConnection& system,
                     std::function<void(const QString&)> refused)
    : session_(session), refused_(std::move(refused)) {
    const QString who = QStringLiteral("Talkaround");
    const QString why = QCoreApplication::translate("StayAwake", "The radio is on");
    ask(session, screen_saver_call("Inhibit") << who << why,
        QCoreApplication::translate("StayAwake", "The display may switch off"),
        [this](const QVariant& cookie) { display_cookie_ = cookie; });
    QDBusMessage inhibit = QDBusMessage::createMethodCall("org.freedesktop.login1", "/org/freedesktop/login1",
                                                          "org.freedesktop.login1.Manager", "Inhibit");
    ask(system, inhibit << "sleep:idle:handle-lid-switch" << who << why << "block",
        QCoreApplication::translate("StayAwake", "The device may suspend"),
        [this](const QVariant& lock) { suspend_lock_ = lock.value<QDBusUnixFileDescriptor>(); });
}

StayAwake::~StayAwake() {
    if (display_cookie_.isValid()) {
        session_.send(screen_saver_call("UnInhibit") << display_cookie_);
    }
}

void StayAwake::ask(const QDBusConnection& bus, const QDBusMessage& call, const QString& risk,
                    std::function<void(const QVariant&)> granted) {
    if (!bus.isConnected()) {
        return refused_(QCoreApplication::translate("StayAwake", "%1: there is no D-Bus").arg(risk));
    }
    auto* watcher = new QDBusPendingCallWatcher(bus.asyncCall(call), this);
    connect(watcher, &QDBusPendingCallWatcher::finished, this, [this, watcher, risk, granted = std::move(granted)] {
        if (watcher->isError()) {
            refused_(risk + ": " + watcher->error().message());
        } else {
            granted(watcher->reply().arguments().value(0));
        }
    });
}

}  // namespace talkaround::app
