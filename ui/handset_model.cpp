#include "ui/handset_model.hpp"

namespace talkaround::ui {

HandsetModel::HandsetModel(const Overview& overview) : radio(new RadioModel(overview, this)) {
    connect(radio, &RadioModel::commanded, this, &HandsetModel::commanded);
    connect(crew, &CrewModel::commanded, this, &HandsetModel::commanded);
    connect(alarms, &AlarmModel::commanded, this, &HandsetModel::commanded);
    connect(history, &HistoryModel::commanded, this, &HandsetModel::commanded);
    connect(history, &HistoryModel::arrived, health, &HealthModel::pass);
    show(overview, false, {});
}

void HandsetModel::show(const Event& event) const {
    radio->show(event);
    alarms->show(event);
    health->show(event);
    history->show(event);
}

void HandsetModel::show(const Overview& overview, bool needs_timing, Instant now) const {
    radio->showRights(overview.rights);
    crew->show(overview, now);
    alarms->show(overview);
    health->show(overview, needs_timing);
    sound->showTime(now);
}

void HandsetModel::showTime(Instant now) const {
    radio->showTime(now);
    health->showTime(now);
}

}  // namespace talkaround::ui
