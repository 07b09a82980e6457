#pragma once

#include <QObject>
#include <QString>
#include <set>
#include <utility>
#include <vector>

#include <QtQml/qqmlregistration.h>

#include "core/command.hpp"
#include "core/overview.hpp"

namespace talkaround::ui {

/// One radio's floor, private call and own emergency. Its events come in; presses and releases go out.
class RadioModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The program makes the radios")
    Q_PROPERTY(QString name MEMBER name_ CONSTANT)
    Q_PROPERTY(QString group MEMBER group_ NOTIFY changed)
    Q_PROPERTY(Floor floor READ floor NOTIFY changed)
    Q_PROPERTY(bool onAir MEMBER on_air_ NOTIFY changed)
    Q_PROPERTY(bool unheard MEMBER unheard_ NOTIFY changed)
    Q_PROPERTY(QString talker READ talker NOTIFY changed)
    Q_PROPERTY(QString elsewhere READ elsewhere NOTIFY changed)
    Q_PROPERTY(Urgency urgency READ urgency NOTIFY changed)
    Q_PROPERTY(int secondsLeft MEMBER seconds_left_ NOTIFY changed)
    Q_PROPERTY(bool timeShort MEMBER time_short_ NOTIFY changed)
    Q_PROPERTY(int queuePosition MEMBER queue_position_ NOTIFY changed)
    Q_PROPERTY(QString refusal READ refusal NOTIFY changed)
    Q_PROPERTY(QString overriddenBy MEMBER overridden_by_ NOTIFY changed)
    Q_PROPERTY(bool held READ held NOTIFY changed)
    Q_PROPERTY(Call call MEMBER call_ NOTIFY changed)
    Q_PROPERTY(QString peer MEMBER peer_ NOTIFY changed)
    Q_PROPERTY(bool talksToPeer READ talksToPeer NOTIFY changed)
    Q_PROPERTY(Alert alert MEMBER alert_ NOTIFY changed)
    Q_PROPERTY(QString acknowledgedBy MEMBER acknowledged_by_ NOTIFY changed)
    Q_PROPERTY(bool peril MEMBER peril_ NOTIFY changed)
    Q_PROPERTY(bool mayDeclarePeril READ mayDeclarePeril NOTIFY changed)

public:
    enum class Floor { Idle, Requesting, Talking, Queued, Receiving, Refused, Overridden, OutOfTime };
    Q_ENUM(Floor)

    enum class Urgency { Normal, ImminentPeril, Emergency };
    Q_ENUM(Urgency)

    enum class Call { None, Incoming, Outgoing, Connected };
    Q_ENUM(Call)

    enum class Alert { Off, Sent, Acknowledged };
    Q_ENUM(Alert)

    RadioModel(const Overview& overview, QObject* parent);

    void show(const Event& event);
    void showTime(Instant now);
    void showRights(const Rights& rights);

    /// The button is down for as long as any finger, key or mouse button of any `source` holds it.
    void hold(const QObject* source, int input);
    void letGo(const QObject* source, int input);
    void letGoOf(const QObject* source);
    void letGoOfAll();
    bool heldBy(const QObject* source) const;

    Q_INVOKABLE void toggleAlert();
    Q_INVOKABLE void ring(const QString& member) { Q_EMIT commanded(command::Call{member.toStdString()}); }
    Q_INVOKABLE void answer() { Q_EMIT commanded(command::Answer{}); }
    Q_INVOKABLE void hangUp() { Q_EMIT commanded(command::HangUp{}); }

    const QString& name() const { return name_; }
    Floor floor() const;
    QString talker() const;

    /// Where the speech is that is being sent or heard, if not on the selected group.
    QString elsewhere() const;

    Urgency urgency() const;
    QString refusal() const { return refusal_; }
    bool held() const { return !held_.empty(); }
    bool mayDeclarePeril() const { return rights_.highest_urgency > talkaround::Urgency::normal; }

    /// Of the next press. An emergency is for the whole group.
    bool talksToPeer() const {
        return (call_ == Call::Connected || call_ == Call::Outgoing) && alert_ == Alert::Off && !peril_;
    }

Q_SIGNALS:
    void changed();
    void commanded(const talkaround::Command& command);

private:
    using Input = std::pair<const QObject*, int>;

    void showCall(const Event& event);
    void showAlert(const Event& event);
    command::Press nextPress() const;
    void ceased(CeaseReason reason);
    void announceRelease(std::size_t inputs_removed);

    QString name_;
    QString group_;
    Rights rights_;
    std::set<Input> held_;

    Floor press_ = Floor::Idle;  ///< What has become of the present press; idle if there is none.
    bool on_air_ = false;        ///< Outlasts the press while the last words go out.
    bool unheard_ = false;       ///< Nobody is receiving the burst that is on the air.
    Instant limit_;
    int seconds_left_ = 0;
    bool time_short_ = false;
    int queue_position_ = 0;
    QString refusal_;
    QString overridden_by_;
    std::vector<event::TalkerStart> talkers_;
    Audience pressed_for_;
    Audience heard_on_;

    Call call_ = Call::None;
    QString peer_;
    Alert alert_ = Alert::Off;
    QString acknowledged_by_;
    bool peril_ = false;
};

}  // namespace talkaround::ui
