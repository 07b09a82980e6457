#pragma once

#include <QStringList>

#include "core/command.hpp"
#include "core/overview.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// One radio's groups, and the other members.
class CrewModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")
    Q_PROPERTY(talkaround::ui::RowList* groups MEMBER groups_ CONSTANT)
    Q_PROPERTY(talkaround::ui::RowList* members MEMBER members_ CONSTANT)
    Q_PROPERTY(QString reach MEMBER reach_ NOTIFY changed)
    Q_PROPERTY(bool alone MEMBER alone_ NOTIFY changed)
    Q_PROPERTY(bool admin MEMBER admin_ NOTIFY changed)

public:
    explicit CrewModel(QObject* parent);

    void show(const Overview& overview, Instant now);

    Q_INVOKABLE void select(const QString& group) { Q_EMIT commanded(command::Select{group.toStdString()}); }

    /// From off to on, to priority, and to off again.
    Q_INVOKABLE void stepScan(const QString& group);

    Q_INVOKABLE void rotate() { Q_EMIT commanded(command::Rotate{}); }
    Q_INVOKABLE void revoke(const QString& member) { Q_EMIT commanded(command::Revoke{member.toStdString()}); }
    Q_INVOKABLE void zeroise() { Q_EMIT commanded(command::Zeroise{}); }

Q_SIGNALS:
    void changed();
    void commanded(const talkaround::Command& command);

private:
    RowList* groups_;
    RowList* members_;
    std::vector<GroupOverview> known_groups_;
    QString reach_;       ///< Of the selected group.
    bool alone_ = false;  ///< Nobody is known to hear it.
    bool admin_ = false;
};

}  // namespace talkaround::ui
