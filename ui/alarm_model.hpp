#pragma once

#include <vector>

#include "core/command.hpp"
#include "core/overview.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// Other members in trouble: those with an alert, and those who have talked with urgency. Each takes over the screen
/// until it is put aside. An alert stays listed until its own member cancels it.
class AlarmModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")

    /// The alerts.
    Q_PROPERTY(talkaround::ui::RowList* standing MEMBER standing_ CONSTANT)
    Q_PROPERTY(QString names MEMBER names_ NOTIFY changed)

    /// The gravest of those that have not been put aside, if any.
    Q_PROPERTY(talkaround::ui::RowList* front MEMBER front_ CONSTANT)

public:
    explicit AlarmModel(QObject* parent);

    void show(const Event& event);
    void show(const Overview& overview);

    Q_INVOKABLE void acknowledge(const QString& member);
    Q_INVOKABLE void putAside(const QString& member, bool aside);

Q_SIGNALS:
    void changed();
    void commanded(const talkaround::Command& command);

private:
    struct Alarm {
        std::string member;
        Urgency urgency = Urgency::normal;
        std::optional<GeoPosition> position;
        bool alert = false;
        std::optional<QString> acknowledged_by;  ///< Empty if that was before this radio heard of it.
        bool aside = false;
        Instant talked;
    };

    Alarm& alarmOf(const std::string& member);
    void talked(const event::TalkerStart& start, Instant at);
    QVariantMap rowFor(const Alarm& alarm) const;
    void publish();

    RowList* standing_;
    RowList* front_;
    QString names_;
    std::vector<Alarm> alarms_;
    Overview overview_;
};

}  // namespace talkaround::ui
