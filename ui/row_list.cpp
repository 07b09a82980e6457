#include "ui/row_list.hpp"

#include <QSet>
#include <algorithm>
#include <utility>

namespace talkaround::ui {
namespace {

QString key_of(const QVariantMap& row) {
    return row.value(QStringLiteral("key")).toString();
}

}  // namespace

RowList::RowList(QList<QByteArray> roles, QObject* parent) : QAbstractListModel(parent), roles_(std::move(roles)) {
    roles_.append("key");
}

void RowList::assign(const QList<QVariantMap>& rows) {
    if (rows == rows_) {
        return;
    }
    QSet<QString> wanted;
    for (const QVariantMap& row : rows) {
        wanted.insert(key_of(row));
    }
    for (int place = count() - 1; place >= 0; --place) {
        if (!wanted.contains(key_of(rows_[place]))) {
            remove(place);
        }
    }
    for (int place = 0; place < rows.size(); ++place) {
        const auto found = std::ranges::find(rows_.cbegin() + place, rows_.cend(), key_of(rows[place]), key_of);
        const auto at = static_cast<int>(found - rows_.cbegin());
        if (at != place || at == count()) {
            if (at < count()) {
                remove(at);
            }
            beginInsertRows({}, place, place);
            rows_.insert(place, rows[place]);
            endInsertRows();
        } else if (rows_[place] != rows[place]) {
            rows_[place] = rows[place];
            Q_EMIT dataChanged(index(place), index(place));
        }
    }
    Q_EMIT changed();
}

void RowList::remove(int place) {
    beginRemoveRows({}, place, place);
    rows_.removeAt(place);
    endRemoveRows();
}

void RowList::choose(const QString& key) {
    chosen_ = key;
    Q_EMIT changed();
}

int RowList::placeOf(const QString& key) const {
    const auto found = std::ranges::find(rows_, key, key_of);
    return found == rows_.end() ? -1 : static_cast<int>(found - rows_.begin());
}

QVariant RowList::chosen() const {
    return rows_.value(placeOf(chosen_));
}

QVariant RowList::data(const QModelIndex& index, int role) const {
    return rows_.value(index.row()).value(QString::fromLatin1(roles_.value(role - Qt::UserRole)));
}

QHash<int, QByteArray> RowList::roleNames() const {
    QHash<int, QByteArray> names;
    for (int role = 0; role < roles_.size(); ++role) {
        names.insert(Qt::UserRole + role, roles_[role]);
    }
    return names;
}

}  // namespace talkaround::ui
