#pragma once

#include <QAbstractListModel>
#include <QVariantMap>

#include <QtQml/qqmlregistration.h>

namespace talkaround::ui {

/// A list that is given whole, and tells only of what differs, so that a row stays under a finger. Each row has a
/// "key" of its own.
class RowList : public QAbstractListModel {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a model")
    Q_PROPERTY(int count READ count NOTIFY changed)

    /// One row, for a page of its own. Empty once it has gone.
    Q_PROPERTY(QVariant chosen READ chosen NOTIFY changed)

public:
    RowList(QList<QByteArray> roles, QObject* parent);

    void assign(const QList<QVariantMap>& rows);
    Q_INVOKABLE void choose(const QString& key);

    /// -1 if there is none.
    Q_INVOKABLE int placeOf(const QString& key) const;

    int count() const { return static_cast<int>(rows_.size()); }
    QString keyAt(int place) const { return rows_.at(place)["key"].toString(); }
    QVariant chosen() const;

    int rowCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : count(); }
    QVariant data(const QModelIndex& index, int role) const override;
    QHash<int, QByteArray> roleNames() const override;

Q_SIGNALS:
    void changed();

private:
    void remove(int place);

    QList<QByteArray> roles_;
    QList<QVariantMap> rows_;
    QString chosen_;
};

}  // namespace talkaround::ui
