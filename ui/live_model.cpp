#include "ui/live_model.hpp"

namespace talkaround::ui {
namespace {

QString words_for(MediumFaultKind kind) {
    switch (kind) {
        case MediumFaultKind::overflow:
            return LiveModel::tr("Overflows");
        case MediumFaultKind::gap:
            return LiveModel::tr("Gaps");
        case MediumFaultKind::late_burst:
            return LiveModel::tr("Late bursts");
        case MediumFaultKind::underflow:
            return LiveModel::tr("Underflows");
        case MediumFaultKind::clipping:
            return LiveModel::tr("Overloads");
        case MediumFaultKind::stall:
            return LiveModel::tr("Stalls");
        case MediumFaultKind::send_failed:
            return LiveModel::tr("Failed sends");
    }
    return {};
}

}  // namespace

LiveModel::LiveModel(const std::string& name, const std::vector<std::string>& groups)
    : radio_(new RadioModel(QString::fromStdString(name), QString::fromStdString(groups.front()), false, this)) {
    for (const std::string& group : groups) {
        groups_.append(QString::fromStdString(group));
    }
    connect(radio_, &RadioModel::commanded, this, &LiveModel::commanded);
}

void LiveModel::show(const Event& event) {
    static_assert(static_cast<int>(Link::Down) == static_cast<int>(MediumState::down));
    if (const auto* sound = event.as<event::Sound>()) {
        return showDevice(sound->port, sound->state);
    }
    if (const auto* medium = event.as<event::Medium>()) {
        link_ = static_cast<Link>(medium->state);
        link_detail_ = QString::fromStdString(medium->detail);
    } else if (const auto* fault = event.as<event::MediumFault>()) {
        faults_[fault->kind] += fault->count;
    } else if (const auto* failure = event.as<event::SaveFailed>()) {
        save_failure_ = QString::fromStdString(failure->detail);
    } else {
        return radio_->show(event);
    }
    Q_EMIT mediumChanged();
}

QString LiveModel::faults() const {
    QStringList counts;
    for (const auto& [kind, count] : faults_) {
        counts.append(tr("%1: %2").arg(words_for(kind)).arg(count));
    }
    return counts.join(QStringLiteral(" · "));
}

}  // namespace talkaround::ui
