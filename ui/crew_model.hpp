#pragma once

#include <QStringList>

#include "core/command.hpp"
#include "core/state.hpp"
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
    /// How many members have no known position.
    Q_PROPERTY(int unplaced MEMBER unplaced_ NOTIFY changed)

public:
    explicit CrewModel(QObject* parent);

    /// A member on the map.
    struct Pin {
        enum class Kind : std::uint8_t { other_system, away, present, own, emergency };

        Kind kind = Kind::present;
        QString label;  ///< The name, and the age of the position.
        GeoPosition position;
        bool of_crew = true;
    };

    void show(const State& state);

    int placeOf(const QString& group) const { return groups_->placeOf(group); }
    const std::vector<Pin>& pins() const { return pins_; }

    Q_INVOKABLE void select(const QString& group) { Q_EMIT commanded(command::Select{group.toStdString()}); }

    /// From off to on, to priority, and to off again.
    Q_INVOKABLE void stepScan(const QString& group);

    Q_INVOKABLE void rotate() { Q_EMIT commanded(command::Rotate{}); }
    Q_INVOKABLE void revoke(const QString& member) { Q_EMIT commanded(command::Revoke{member.toStdString()}); }
    Q_INVOKABLE void stun(const QString& member, bool stunned) {
        Q_EMIT commanded(command::SetStanding{member.toStdString(), stunned ? Standing::stunned : Standing::active});
    }
    Q_INVOKABLE void wipe(const QString& member) {
        Q_EMIT commanded(command::SetStanding{member.toStdString(), Standing::wiped});
    }
    Q_INVOKABLE void zeroise() { Q_EMIT commanded(command::Zeroise{}); }

Q_SIGNALS:
    void changed();
    void commanded(const talkaround::Command& command);

private:
    void placePins(const State& state);

    std::vector<Pin> pins_;
    int unplaced_ = 0;
    RowList* groups_;
    RowList* members_;
    std::vector<GroupOverview> known_groups_;
    QString reach_;       ///< Of the selected group.
    bool alone_ = false;  ///< Nobody is known to hear it.
    bool admin_ = false;
};

}  // namespace talkaround::ui
