#include "ui/demo_model.hpp"

#include <utility>

namespace talkaround::ui {
namespace {

enum Role : int { id_role = Qt::UserRole, talker_role, seconds_role, lost_role };

}  // namespace

void BurstList::show(std::vector<ReceivedBurst> bursts) {
    if (bursts != bursts_) {
        beginResetModel();
        bursts_ = std::move(bursts);
        endResetModel();
    }
}

int BurstList::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(bursts_.size());
}

QVariant BurstList::data(const QModelIndex& index, int role) const {
    if (!checkIndex(index, CheckIndexOption::IndexIsValid)) {
        return {};
    }
    const ReceivedBurst& burst = bursts_[index.row()];
    switch (role) {
        case id_role:
            return burst.id;
        case talker_role:
            return burst.talker;
        case seconds_role:
            return std::chrono::duration<double>(burst.length).count();
        case lost_role:
            return burst.lost;
        default:
            return {};
    }
}

QHash<int, QByteArray> BurstList::roleNames() const {
    return {{id_role, "burst"}, {talker_role, "talker"}, {seconds_role, "seconds"}, {lost_role, "lost"}};
}

DemoModel::DemoModel(const QString& group, const std::vector<CrewMember>& crew) : bursts_(new BurstList(this)) {
    for (const CrewMember& member : crew) {
        radios_.push_back(new RadioModel(member.name, group, member.outranks, this));
        connect(radios_.back(), &RadioModel::commanded, this, &DemoModel::commanded);
    }
}

void DemoModel::show(const Event& event) {
    const QString unit = QString::fromStdString(event.unit);
    for (RadioModel* one : radios_) {
        if (one->name() == unit) {
            one->show(event);
        }
    }
}

void DemoModel::showTime(Instant now) {
    for (RadioModel* one : radios_) {
        one->showTime(now);
    }
}

void DemoModel::showRadio(std::size_t unit) {
    if (unit != unit_) {
        radio()->letGoOfAll();
        unit_ = unit;
        Q_EMIT radioChanged();
    }
}

void DemoModel::showBursts(std::vector<ReceivedBurst> bursts, int replaying) {
    bursts_->show(std::move(bursts));
    replaying_ = replaying;
    Q_EMIT replayingChanged();
}

void DemoModel::takeRadio(int unit) {
    if (std::cmp_not_equal(unit, unit_)) {
        radio()->letGoOfAll();
    }
    Q_EMIT radioWanted(unit);
}

void DemoModel::toggleReplay(int burst) {
    if (burst == replaying_) {
        Q_EMIT silenceWanted();
    } else {
        Q_EMIT replayWanted(burst);
    }
}

QVariantList DemoModel::crew() const {
    QVariantList list;
    for (RadioModel* one : radios_) {
        list.append(QVariant::fromValue(one));
    }
    return list;
}

}  // namespace talkaround::ui
