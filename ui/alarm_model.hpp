#pragma once

#include "core/command.hpp"
#include "core/state.hpp"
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

    Q_PROPERTY(bool sounding MEMBER sounding_ NOTIFY changed)

    /// The gravest of those that have not been put aside, if any.
    Q_PROPERTY(talkaround::ui::RowList* front MEMBER front_ CONSTANT)

public:
    explicit AlarmModel(QObject* parent);

    void show(const State& state);

    Q_INVOKABLE void acknowledge(const QString& member) {
        Q_EMIT commanded(command::AcknowledgeAlert{member.toStdString()});
    }

Q_SIGNALS:
    void changed();
    void commanded(const talkaround::Command& command);
    void asideWanted(const QString& member, bool aside);
    void silenceWanted();

private:
    static QVariantMap rowFor(const Alarm& alarm, const State& state);

    RowList* standing_;
    RowList* front_;
    QString names_;
    bool sounding_ = false;
};

}  // namespace talkaround::ui
