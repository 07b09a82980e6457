#pragma once

#include <QCoreApplication>
#include <QVariantMap>

#include "core/history_entry.hpp"

namespace talkaround::ui {

/// An entry as the screen words it.
class HistoryRow {
    Q_DECLARE_TR_FUNCTIONS(HistoryRow)

public:
    static QList<QByteArray> roles();

    /// `owner` is whose history it is, for finding a picture.
    static QVariantMap of(const HistoryEntry& entry, const QString& owner);

    /// Empty for a message that was not held up.
    static QString lateness(const HistoryEntry& entry);

private:
    static QString heading(const HistoryEntry& entry);
    static QString body(const HistoryEntry& entry);
    static QString delivery(const HistoryEntry& entry);
};

}  // namespace talkaround::ui
