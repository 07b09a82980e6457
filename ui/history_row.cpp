#include "ui/history_row.hpp"

#include <QDateTime>
#include <QLocale>

#include "ui/wording.hpp"

namespace talkaround::ui {

QList<QByteArray> HistoryRow::roles() {
    return {"symbol", "heading", "body", "time", "mark", "markSymbol", "unread", "picture"};
}

QVariantMap HistoryRow::of(const HistoryEntry& entry, const QString& owner) {
    const QStringList symbols{"message", "flag",      "file",     "picture",
                              "warning", "idle",      "close",    entry.outgoing ? "talking" : "receiving",
                              "call",    "hangUp",    "flag",     "tick",
                              "close",   "delivered", "close",    "unheard",
                              "link",    "outOfTime", "outOfTime"};
    const QStringList marks{"", "requesting", "delivered", "warning", "warning", "close"};
    const QDateTime time = QDateTime::fromMSecsSinceEpoch(entry.time);
    const QString late = lateness(entry);
    QStringList recipients;
    for (const std::string& member : entry.delivered_to) {
        recipients.append(qstring(member));
    }
    return {{"key", QString::number(entry.id)},
            {"symbol", symbols.value(static_cast<int>(entry.kind))},
            {"heading", heading(entry)},
            {"body", body(entry)},
            {"time", QLocale().toString(time, time.date() == QDate::currentDate() ? tr("HH:mm") : tr("d MMM HH:mm"))},
            {"mark", late.isEmpty() ? delivery(entry) : late},
            {"markSymbol", !late.isEmpty() ? "outOfTime" : marks.value(static_cast<int>(entry.delivery))},
            {"recipients", recipients.join(tr(", "))},
            {"underWay", entry.delivery == HistoryEntry::Delivery::under_way},
            {"unread", entry.unread},
            {"hasFile", entry.has_file()},
            {"picture", entry.kind == HistoryEntry::Kind::picture
                            ? QStringLiteral("image://history/%1/%2").arg(owner).arg(entry.id)
                            : QString{}}};
}

QString HistoryRow::heading(const HistoryEntry& entry) {
    return entry.outgoing ? tr("You to %1").arg(qstring(entry.audience.name))
                          : Wording::joined({qstring(entry.member), Wording::of(entry.audience)});
}

QString HistoryRow::body(const HistoryEntry& entry) {
    using enum HistoryEntry::Kind;
    const QString length = Wording::seconds(std::chrono::milliseconds{entry.amount});
    switch (entry.kind) {
        case status:
            return tr("Status: %1")
                .arg(entry.text.empty() ? Wording::of(static_cast<WorkStatus>(entry.code)) : qstring(entry.text));
        case file:
        case picture:
            return Wording::joined(
                {qstring(entry.text), QLocale().formattedDataSize(entry.amount, 0, QLocale::DataSizeSIFormat)});
        case alert:
            return Wording::joined({tr("Emergency alert"), qstring(entry.text)});
        case alert_acknowledged:
            return tr("Alert acknowledged by %1").arg(qstring(entry.text));
        case alert_cancelled:
            return tr("Alert cancelled");
        case burst:
            return Wording::joined({Wording::of(static_cast<Urgency>(entry.code)), tr("Talked for %1").arg(length)});
        case call:
            return tr("Private call of %1").arg(length);
        case unanswered_call:
            return entry.outgoing || static_cast<CallEndReason>(entry.code) == CallEndReason::rejected
                       ? Wording::of(static_cast<CallEndReason>(entry.code))
                       : tr("Missed call");
        case order:
            return tr("%1 ordered").arg(Wording::of(static_cast<OrderKind>(entry.code)));
        case order_answered:
            return tr("%1 answered").arg(Wording::of(static_cast<OrderKind>(entry.code)));
        case order_ended:
            return Wording::joined({tr("%1 ended").arg(Wording::of(static_cast<OrderKind>(entry.code))),
                                    entry.text.empty() ? QString{} : tr("No answer: %1").arg(qstring(entry.text))});
        case alert_commanded:
            return tr("Alert taken by %1").arg(qstring(entry.text));
        case alert_closed:
            return tr("Alert closed by %1").arg(qstring(entry.text));
        case contact_lost:
            return tr("Contact lost during the alert");
        case contact_regained:
            return tr("In contact again");
        case incident_began:
            return tr("Incident clock started");
        case incident_ended:
            return tr("Incident clock stopped");
        default:
            return qstring(entry.text);
    }
}

QString HistoryRow::lateness(const HistoryEntry& entry) {
    const Duration delay = std::chrono::milliseconds{entry.delay.value_or(0)};
    if (delay < 10s) {
        return {};
    }
    return delay < 2min ? tr("Arrived %L1 s late").arg(delay / 1s) : tr("Arrived %L1 min late").arg(delay / 1min);
}

QString HistoryRow::delivery(const HistoryEntry& entry) {
    using enum HistoryEntry::Delivery;
    const QString share = tr("%L1 of %L2").arg(entry.delivered_to.size()).arg(entry.addressees);
    switch (entry.delivery) {
        case none:
            return {};
        case under_way:
            return tr("Sending: %1 have it").arg(share);
        case delivered:
            return entry.addressees > 1 ? tr("Delivered to all %L1").arg(entry.addressees) : tr("Delivered");
        case cancelled:
            return tr("Stopped: %1 have it").arg(share);
        default:
            return entry.delivered_to.empty() ? tr("Not delivered") : tr("Delivered to only %1").arg(share);
    }
}

}  // namespace talkaround::ui
