#pragma once

#include <QDBusConnection>
#include <QDBusUnixFileDescriptor>
#include <QObject>
#include <functional>

namespace talkaround::app {

/// While it lives, asks the desktop to keep the display on and logind not to suspend. It waits for neither.
class StayAwake : QObject {
public:
    /// `refused` is told of each of the two that cannot be had.
    StayAwake(const QDBusConnection& session, const QDBusConnection& system,
              std::function<void(const QString&)> refused);
    ~StayAwake() override;

private:
    void ask(const QDBusConnection& bus, const QDBusMessage& call, const QString& risk,
             std::function<void(const QVariant&)> granted);

    QDBusConnection session_;
    std::function<void(const QString&)> refused_;
    QVariant display_cookie_;
    QDBusUnixFileDescriptor suspend_lock_;
};

}  // namespace talkaround::app
