#include "ui/map_tiles.hpp"

#include <QBuffer>
#include <QDeadlineTimer>
#include <QFileInfo>
#include <QImageReader>

#include <sqlite3.h>

namespace talkaround::ui {
namespace {

constexpr int deepest_zoom = 24;
constexpr int largest_tile = 1024;  // Pixels on a side.

/// A file with no index, or with a view that never ends, must not hold up the screen.
constexpr std::chrono::milliseconds longest_query{200};

QImage decoded_tile(QByteArray bytes) {
    if (bytes.isEmpty()) {
        return {};
    }
    QBuffer buffer(&bytes);
    QImageReader reader(&buffer, bytes.startsWith("\x89PNG") ? "png" : "jpeg");
    reader.setAutoDetectImageFormat(false);
    return std::max(reader.size().width(), reader.size().height()) <= largest_tile ? reader.read() : QImage{};
}

}  // namespace

MapTiles::MapTiles(const QString& file) : database_(nullptr, sqlite3_close) {
    sqlite3* opened = nullptr;
    if (QFileInfo(file).isFile()) {
        sqlite3_open_v2(QFile::encodeName(file), &opened, SQLITE_OPEN_READONLY, nullptr);
    }
    database_.reset(opened);
    const QString name = QFileInfo(file).fileName();
    if (opened == nullptr) {
        problem_ = tr("%1 is not there").arg(name);
        return;
    }
    const QByteArray sample = ask("SELECT tile_data FROM tiles LIMIT 1");
    if (sample.isEmpty()) {
        problem_ = tr("%1 has no tiles that can be read; expected an MBTiles file").arg(name);
    } else if (!sample.startsWith("\x89PNG") && !sample.startsWith("\xFF\xD8")) {
        problem_ = tr("%1 has vector or WebP tiles; expected PNG or JPEG").arg(name);
    } else {
        least_zoom_ = std::clamp(ask("SELECT min(zoom_level) FROM tiles").toInt(), 0, deepest_zoom);
        most_zoom_ = std::clamp(ask("SELECT max(zoom_level) FROM tiles").toInt(), least_zoom_, deepest_zoom);
    }
}

QByteArray MapTiles::ask(const QString& query) {
    QDeadlineTimer deadline(longest_query);
    sqlite3_progress_handler(
        database_.get(), 1000, [](void* timer) { return static_cast<QDeadlineTimer*>(timer)->hasExpired() ? 1 : 0; },
        &deadline);
    sqlite3_stmt* statement = nullptr;
    sqlite3_prepare_v2(database_.get(), query.toUtf8(), -1, &statement, nullptr);
    QByteArray value;
    const int outcome = sqlite3_step(statement);
    if (outcome == SQLITE_ROW) {
        const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement, 0));
        value = QByteArray(bytes, sqlite3_column_bytes(statement, 0));
    } else if (outcome == SQLITE_INTERRUPT) {
        problem_ = tr("The map is too slow to read; its tiles may lack an index");
    }
    sqlite3_finalize(statement);
    sqlite3_progress_handler(database_.get(), 0, nullptr, nullptr);
    return value;
}

// The file counts rows from the south.
QImage MapTiles::tile(int zoom, int column, int row) {
    const QString query =
        QStringLiteral("SELECT tile_data FROM tiles WHERE zoom_level = %1 AND tile_column = %2 AND tile_row = %3")
            .arg(zoom)
            .arg(column)
            .arg((1 << zoom) - 1 - row);
    if (!problem_.isEmpty()) {
        return {};
    }
    if (!cache_.contains(query)) {
        cache_.insert(query, new QImage(decoded_tile(ask(query))));
    }
    return *cache_[query];
}

}  // namespace talkaround::ui
