#pragma once

#include "core/overview.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// One radio's microphone level, replays and sound test.
class SoundModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")
    Q_PROPERTY(int level READ level NOTIFY changed)
    Q_PROPERTY(Test test READ test NOTIFY changed)
    Q_PROPERTY(bool replaying READ replaying NOTIFY changed)
    Q_PROPERTY(talkaround::ui::RowList* bursts MEMBER bursts_ CONSTANT)

public:
    enum class Test { None, Recording, Playing };
    Q_ENUM(Test)

    explicit SoundModel(QObject* parent);

    void show(const SoundOverview& sound);

    /// To say how long ago each burst was.
    void showTime(Instant now);

    Q_INVOKABLE void toggleReplay(int burst) { Q_EMIT replayWanted(burst == sound_.replaying ? 0 : burst); }

    /// Emergency speech that was missed comes before the newest.
    Q_INVOKABLE void toggleLast();

    bool replaying() const { return sound_.replaying != 0; }
    int level() const { return sound_.level; }
    Test test() const { return static_cast<Test>(sound_.test); }

Q_SIGNALS:
    void changed();
    void replayWanted(int burst);
    void testWanted();

private:
    RowList* bursts_;
    SoundOverview sound_;
    Instant now_;
};

}  // namespace talkaround::ui
