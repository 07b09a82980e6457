#pragma once

#include "core/command.hpp"
#include "core/state.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// Other members in trouble: those with an alert, and those who have talked with urgency. Each takes over the screen
/// until it is put aside. An alert stays listed until it is cancelled or closed.
class AlarmModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")

    /// The alerts.
    Q_PROPERTY(talkaround::ui::RowList* standing MEMBER standing_ CONSTANT)
    Q_PROPERTY(QString names MEMBER names_ NOTIFY changed)

    Q_PROPERTY(bool sounding MEMBER sounding_ NOTIFY changed)

    /// The gravest of those that have not been put aside, if any.
    Q_PROPERTY(talkaround::ui::RowList* front MEMBER front_ CONSTANT)

    /// The gravest order that waits for the user's answer, if any.
    Q_PROPERTY(talkaround::ui::RowList* order MEMBER order_ CONSTANT)
    Q_PROPERTY(bool evacuating MEMBER evacuating_ NOTIFY changed)
    /// The commanders who do not yet have an answer that the user has given.
    Q_PROPERTY(QString unconfirmed MEMBER unconfirmed_ NOTIFY changed)

public:
    explicit AlarmModel(QObject* parent);

    void show(const State& state);

    Q_INVOKABLE void acknowledge(const QString& member) {
        Q_EMIT commanded(command::AcknowledgeAlert{member.toStdString()});
    }

    Q_INVOKABLE void close(const QString& member) { Q_EMIT commanded(command::CloseAlert{member.toStdString()}); }

    Q_INVOKABLE void respond(bool to_evacuation) {
        Q_EMIT commanded(command::Respond{to_evacuation ? OrderKind::evacuate : OrderKind::roll_call});
    }

    /// Brings every alert that was put aside back to the front.
    Q_INVOKABLE void recall();

Q_SIGNALS:
    void changed();
    void commanded(const talkaround::Command& command);
    void asideWanted(const QString& member, bool aside);
    void silenceWanted();

    /// Something new has taken over the screen.
    void raised();

private:
    static QVariantMap rowFor(const Alarm& alarm, const State& state);

    static QString progressOf(const Alarm& alarm, const State& state);
    void showOrders(const State& state);

    RowList* standing_;
    RowList* front_;
    RowList* order_;
    QString names_;
    QString unconfirmed_;
    bool evacuating_ = false;
    std::ptrdiff_t sounding_alarms_ = 0;
    bool sounding_ = false;
};

}  // namespace talkaround::ui
