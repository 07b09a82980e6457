#include "ui/app_model.hpp"

#include <QCoreApplication>
#include <QDir>
#include <QKeyEvent>
#include <QStandardPaths>

namespace talkaround::ui {

AppModel::AppModel(const QString& settings_file, const QString& input_folder)
    : settings_(settings_file),
      accessory_(settings_, settings_.accessory, settings_.accessory_code, input_folder),
      emergency_accessory_(settings_, settings_.emergency_accessory, settings_.emergency_accessory_code, input_folder) {
    problem = settings_.complaints().join('\n');
    connect(&settings_, &Settings::failed, this, &AppModel::complain);
    for (PttAccessory* accessory : {&accessory_, &emergency_accessory_}) {
        connect(accessory, &PttAccessory::switched, this, [this, accessory](int input, bool down) {
            if (down) {
                handset_->radio->hold(accessory, input, accessory == &emergency_accessory_);
            } else {
                handset_->radio->letGo(accessory, input);
            }
        });
        connect(accessory, &PttAccessory::learnt, this, [this] {
            if (!settings_.accessory.isEmpty() && settings_.accessory == settings_.emergency_accessory &&
                settings_.accessory_code == settings_.emergency_accessory_code) {
                emergency_accessory_.forget();
                complain(tr("That button is for talking, so it cannot be the emergency button"));
            }
        });
    }
}

void AppModel::type(QObject* field, int key, const QString& text) {
    QKeyEvent press(QEvent::KeyPress, key, Qt::NoModifier, text);
    QCoreApplication::sendEvent(field, &press);
}

void AppModel::show(HandsetModel* handset) {
    handset = handset != nullptr ? handset : &blank_;
    if (handset != handset_) {
        handset_->radio->letGoOfAll();
        const bool was_running = running();
        handset_ = handset;
        Q_EMIT handsetChanged();
        if (running() != was_running) {
            Q_EMIT runningChanged();
        }
    }
}

void AppModel::complain(const QString& complaint) {
    running() ? handset_->health->complain(complaint) : void(setProperty("problem", complaint));
}

QVariantList AppModel::places() {
    QVariantList all;
    QStringList seen;
    const auto add = [&](const QString& name, const QString& folder) {
        if (!folder.isEmpty() && QDir(folder).exists() && !seen.contains(folder)) {
            seen.append(folder);
            all.append(QVariantMap{{"name", name}, {"url", QUrl::fromLocalFile(folder)}});
        }
    };
    add(tr("Home"), QDir::homePath());
    add(tr("Pictures"), QStandardPaths::writableLocation(QStandardPaths::PicturesLocation));
    add(tr("Downloads"), QStandardPaths::writableLocation(QStandardPaths::DownloadLocation));
    add(tr("Documents"), QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation));
    add(tr("Enrolled on this device"), QStandardPaths::writableLocation(QStandardPaths::AppDataLocation));
    add(tr("Memory sticks"), QStringLiteral("/media"));
    add(tr("Memory sticks"), QStringLiteral("/run/media"));
    return all;
}

}  // namespace talkaround::ui
