#pragma once

#include "core/state.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// How one radio's link, timing, keys and sound devices are doing, and what the user should be told of it.
class HealthModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")
    Q_PROPERTY(bool linked READ linked NOTIFY changed)
    Q_PROPERTY(QString link READ link NOTIFY changed)
    Q_PROPERTY(bool synced READ synced NOTIFY changed)
    Q_PROPERTY(QString sync READ sync NOTIFY changed)
    Q_PROPERTY(bool keyed READ keyed NOTIFY changed)
    Q_PROPERTY(bool zeroised READ zeroised NOTIFY changed)
    /// Why the radio shows nothing of its crew; empty while it is in service.
    Q_PROPERTY(QString shutOut READ shutOut NOTIFY changed)
    Q_PROPERTY(QString keys READ keys NOTIFY changed)
    /// Empty unless it is low.
    Q_PROPERTY(QString battery READ battery NOTIFY changed)

    /// What patches take out of this radio's groups; empty if nothing.
    Q_PROPERTY(QString patches MEMBER patches_ NOTIFY changed)
    Q_PROPERTY(bool patchStuck MEMBER patch_stuck_ NOTIFY changed)

    /// Why the radio cannot transmit just now, if it cannot.
    Q_PROPERTY(QString obstacle READ obstacle NOTIFY changed)

    /// The microphone has given no sound in this press.
    Q_PROPERTY(bool muted MEMBER muted_ NOTIFY changed)

    /// What lasts. Each names the page that deals with it, or else goes at a tap.
    Q_PROPERTY(talkaround::ui::RowList* notices MEMBER notices_ CONSTANT)

    /// What passes in a few seconds.
    Q_PROPERTY(QString remark MEMBER remark_ NOTIFY changed)

public:
    explicit HealthModel(QObject* parent);

    void show(const Event& event);
    void show(const State& state);
    void showNeedForTiming(bool needed);
    void showTime(Instant now);

    void complain(const QString& complaint);
    Q_INVOKABLE void dismiss(const QString& complaint);
    Q_INVOKABLE void pass(const QString& remark);

    /// At an exercise a link that is down is no fault, and the medium says why in a few words.
    bool in_exercise = false;

    bool linked() const { return medium_.state == MediumState::up; }
    QString link() const;
    bool synced() const { return health_.sync.has_value(); }
    bool zeroised() const { return health_.zeroised; }

    /// Empty on a link that needs none.
    QString sync() const;
    QString syncDetail() const;

    bool keyed() const {
        return !health_.zeroising && !health_.zeroised && !revoked_ && !stunned_ && !health_.own_fault &&
               !key_awaited_ && health_.on_other_keys.empty();
    }
    QString shutOut() const;
    QString keys() const;
    QString obstacle() const;
    QString battery() const;

Q_SIGNALS:
    void changed();

private:
    void showFleetNews(const Event& event);
    static QString causeOf(SenderFault fault);
    void showPatches(const Overview& crew);
    void showMuted(bool muted);
    QString faultOf(SoundPort port) const;
    void publish();

    RowList* notices_;
    Instant now_;
    Health health_;
    event::Medium medium_;
    bool needs_timing_ = false;
    bool listens_only_ = false;
    bool revoked_ = false;
    bool stunned_ = false;
    bool key_awaited_ = false;
    bool muted_ = false;
    QStringList complaints_;
    QString patches_;
    bool patch_stuck_ = false;
    std::vector<MapMarker> markers_;
    QString remark_;
    Instant remark_ends_;
};

}  // namespace talkaround::ui
