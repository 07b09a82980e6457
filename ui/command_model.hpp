#pragma once

#include <QObject>

#include <QtQml/qqmlregistration.h>

#include "core/command.hpp"
#include "core/state.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// A commander's board: the members of its groups, its orders and the incident clock.
class CommandModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")

    Q_PROPERTY(bool commands MEMBER commands_ NOTIFY changed)
    Q_PROPERTY(bool mayBroadcast MEMBER may_broadcast_ NOTIFY changed)
    /// Empty while it is not running.
    Q_PROPERTY(QString clock MEMBER clock_ NOTIFY changed)
    /// Empty unless a reminder is set, and not yet due.
    Q_PROPERTY(QString nextRollCall MEMBER next_roll_call_ NOTIFY changed)
    Q_PROPERTY(bool rollCallDue MEMBER roll_call_due_ NOTIFY changed)
    Q_PROPERTY(talkaround::ui::RowList* orders MEMBER orders_ CONSTANT)
    /// Those with an alert, and then each group, each under a row that is a heading.
    Q_PROPERTY(talkaround::ui::RowList* members MEMBER members_ CONSTANT)

public:
    explicit CommandModel(QObject* parent);

    void show(const State& state);

    Q_INVOKABLE void evacuate() { Q_EMIT commanded(command::GiveOrder{OrderKind::evacuate}); }
    Q_INVOKABLE void callRoll() { Q_EMIT commanded(command::GiveOrder{OrderKind::roll_call}); }
    Q_INVOKABLE void endOrder(int kind) { Q_EMIT commanded(command::EndOrder{static_cast<OrderKind>(kind)}); }

Q_SIGNALS:
    void changed();
    void commanded(const talkaround::Command& command);
    void incidentWanted(bool running);
    void broadcastWanted(bool on);

private:
    static QVariantMap rowFor(const MemberOverview& member, const State& state);
    static QVariantMap rowFor(OrderKind kind, const State& state);
    static QList<QVariantMap> memberRows(const State& state);

    RowList* orders_;
    RowList* members_;
    bool commands_ = false;
    bool may_broadcast_ = false;
    bool roll_call_due_ = false;
    QString clock_;
    QString next_roll_call_;
};

}  // namespace talkaround::ui
