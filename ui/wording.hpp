#pragma once

#include <QCoreApplication>
#include <QString>
#include <optional>

#include "core/event.hpp"

namespace talkaround::ui {

inline QString qstring(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// What the screen calls things, in the user's language.
class Wording {
    Q_DECLARE_TR_FUNCTIONS(Wording)

public:
    static QString of(DenyReason reason);
    static QString of(CallEndReason reason);
    static QString of(SendRefusal reason);
    static QString of(WorkStatus status);
    static QString of(Urgency urgency);
    static QString of(OrderKind kind);
    static QString of(OrderRefusal reason);
    static QString of(KeyRefusal reason);
    /// "123 456".
    static QString code(const std::string& digits) { return qstring(digits).insert(3, ' '); }
    static QString statusOf(const event::Presence& presence);
    /// Why a member's radio is out of service, and whether it has `obeyed` its order. Empty if it is in service.
    static QString outOfService(Standing standing, bool revoked, bool obeyed);
    static QString of(const Audience& audience);
    static QString of(GeoPosition position);
    static QString talker(const std::string& member, bool patched) {
        return patched ? tr("Patch at %1").arg(qstring(member)) : qstring(member);
    }

    /// Distance and bearing; empty unless both places are known.
    static QString way(std::optional<GeoPosition> from, std::optional<GeoPosition> to);

    static QString ago(Duration age);
    static QString ago(std::optional<Instant> then, Instant now) {
        return then ? ago(now - *then) : tr("age not known");
    }
    static QString seconds(Duration length);

    /// "2:05", or "1:02:05".
    static QString clock(Duration elapsed);

    /// Those that are not empty, on one line.
    static QString joined(QStringList parts);
};

}  // namespace talkaround::ui
