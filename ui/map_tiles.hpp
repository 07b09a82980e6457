#pragma once

#include <QCache>
#include <QCoreApplication>
#include <QImage>
#include <memory>

struct sqlite3;

namespace talkaround::ui {

/// The picture tiles of an MBTiles file, which is only read.
class MapTiles {
    Q_DECLARE_TR_FUNCTIONS(MapTiles)

public:
    explicit MapTiles(const QString& file);

    /// Why the file is of no use. Empty if it is.
    const QString& problem() const { return problem_; }

    int least_zoom() const { return least_zoom_; }
    int most_zoom() const { return most_zoom_; }

    /// Rows count from the north. Null if the file has no such tile.
    QImage tile(int zoom, int column, int row);

private:
    /// The first value that the query gives; null if there is none.
    QByteArray ask(const QString& query);

    std::unique_ptr<sqlite3, int (*)(sqlite3*)> database_;
    QString problem_;
    int least_zoom_ = 0;
    int most_zoom_ = 0;
    QCache<QString, QImage> cache_{64};
};

}  // namespace talkaround::ui
