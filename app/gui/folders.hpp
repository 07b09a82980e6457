#pragma once

#include <QDir>
#include <QFile>
#include <QStandardPaths>

#include "app/support/files.hpp"

// The platform's usual folders.

namespace talkaround::app {

inline Path path_of(const QString& name) {
    return QFile::encodeName(name).toStdString();
}

inline QString name_of(const Path& path) {
    return QFile::decodeName(path.c_str());
}

inline Path settings_file() {
    return path_of(QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation)) / "talkaround/settings.ini";
}

inline Path data_folder() {
    return path_of(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation)) / "talkaround";
}

inline Path documents_folder() {
    const Path folder = path_of(QStandardPaths::writableLocation(QStandardPaths::DocumentsLocation));
    std::error_code error;
    return is_directory(folder, error) ? folder : path_of(QDir::homePath());
}

inline Path exercises_folder() {
    return documents_folder() / "Talkaround exercises";
}

inline Path downloads_folder() {
    return path_of(QStandardPaths::writableLocation(QStandardPaths::DownloadLocation));
}

}  // namespace talkaround::app
