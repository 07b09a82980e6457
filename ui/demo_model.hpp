#pragma once

#include <QAbstractListModel>
#include <QObject>
#include <vector>

#include <QtQml/qqmlregistration.h>

#include "ui/handset_model.hpp"

namespace talkaround::ui {

struct CrewMember {
    QString name;
    bool outranks = false;
};

struct ReceivedBurst {
    int id = 0;
    QString talker;
    Duration length{};
    int lost = 0;  ///< Frames.

    friend bool operator==(const ReceivedBurst&, const ReceivedBurst&) = default;
};

/// The bursts that can be replayed, newest first.
class BurstList : public QAbstractListModel {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a DemoModel")

public:
    using QAbstractListModel::QAbstractListModel;

    void show(std::vector<ReceivedBurst> bursts);

    int rowCount(const QModelIndex& parent) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QHash<int, QByteArray> roleNames() const override;

private:
    std::vector<ReceivedBurst> bursts_;
};

/// The demo around the radios: which one the user holds, and what it has received.
class DemoModel : public talkaround::ui::HandsetModel {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("The program makes the demo")
    Q_PROPERTY(QVariantList crew READ crew CONSTANT)
    Q_PROPERTY(talkaround::ui::BurstList* bursts MEMBER bursts_ CONSTANT)
    Q_PROPERTY(int replaying MEMBER replaying_ NOTIFY replayingChanged)

public:
    /// The user starts with the first of `crew`.
    DemoModel(const QString& group, const std::vector<CrewMember>& crew);

    void show(const Event& event);
    void showTime(Instant now);
    void showRadio(std::size_t unit);
    /// `replaying` is a burst's id, or 0.
    void showBursts(std::vector<ReceivedBurst> bursts, int replaying);

    Q_INVOKABLE void takeRadio(int unit);
    Q_INVOKABLE void toggleReplay(int burst);
    Q_INVOKABLE void saySample() { Q_EMIT sampleWanted(); }

    QVariantList crew() const;
    RadioModel* radio() const override { return radios_.at(unit_); }
    QString screen() const override { return QStringLiteral("DemoScreen"); }

Q_SIGNALS:
    void radioWanted(std::size_t unit);
    void sampleWanted();
    void replayWanted(int burst);
    void silenceWanted();

    void replayingChanged();

private:
    std::vector<RadioModel*> radios_;
    std::size_t unit_ = 0;
    BurstList* bursts_;
    int replaying_ = 0;
};

}  // namespace talkaround::ui
