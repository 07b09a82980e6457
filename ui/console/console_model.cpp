#include "ui/console/console_model.hpp"

#include <QDir>

#include "ui/app_model.hpp"

namespace talkaround::ui {

QString ConsoleModel::pathIn(const QUrl& folder, const QString& name, const QString& ending) {
    if (name.trimmed().isEmpty()) {
        return {};
    }
    const QString path = QDir::cleanPath(QDir(folder.toLocalFile()).absoluteFilePath(name.trimmed()));
    return path.endsWith(ending) || isFolder(path) ? path : path + ending;
}

bool ConsoleModel::exists(const QString& path) {
    return QFileInfo::exists(path);
}

bool ConsoleModel::isFolder(const QString& path) {
    return QFileInfo(path).isDir();
}

QVariantList ConsoleModel::places() {
    QVariantList choices;
    for (const QVariant& place : AppModel::places()) {
        choices.append(QVariant{QStringList{place.toMap()["url"].toString(), place.toMap()["name"].toString()}});
    }
    return choices;
}

}  // namespace talkaround::ui
