#pragma once

#include <QPointer>
#include <QQuickPaintedItem>
#include <optional>

#include "ui/crew_model.hpp"
#include "ui/map_tiles.hpp"

namespace talkaround::ui {

/// The crew's positions with north up, a scale, and a map's tiles behind them if there is one. It keeps everybody in
/// view until it is zoomed or moved.
class CrewMap : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT

    Q_PROPERTY(talkaround::ui::CrewModel* crew READ crew WRITE setCrew REQUIRED)
    Q_PROPERTY(QString file READ file WRITE setFile NOTIFY changed)
    Q_PROPERTY(QString problem READ problem NOTIFY changed)
    Q_PROPERTY(bool empty READ empty NOTIFY changed)
    Q_PROPERTY(QVariantMap paints MEMBER paints_ NOTIFY changed)
    /// Pixels of the screen to one of the item, which is drawn scaled.
    Q_PROPERTY(double pixelScale MEMBER pixel_scale_ NOTIFY changed)

public:
    explicit CrewMap(QQuickItem* parent = nullptr);

    CrewModel* crew() const { return crew_; }
    void setCrew(CrewModel* crew);
    QString file() const { return file_; }
    void setFile(const QString& file);
    QString problem() const { return tiles_ ? tiles_->problem() : QString{}; }
    bool empty() const { return crew_ == nullptr || crew_->pins().empty(); }

    Q_INVOKABLE void zoomBy(double factor);
    Q_INVOKABLE void moveBy(QPointF pixels);
    Q_INVOKABLE void fit();

    void paint(QPainter* painter) override;

Q_SIGNALS:
    void changed();

private:
    /// In Web Mercator, on which the world is a square of side 1.
    struct View {
        QPointF middle;
        double world_pixels = 1;
    };

    View view() const;
    QPointF onScreen(QPointF place, const View& seen) const {
        return (place - seen.middle) * seen.world_pixels + boundingRect().center();
    }
    QColor colour(const char* name) const { return paints_[name].value<QColor>(); }
    void paintTiles(QPainter& painter, const View& seen);
    void paintPins(QPainter& painter, const View& seen) const;
    void paintScale(QPainter& painter, const View& seen) const;

    QPointer<CrewModel> crew_;
    QMetaObject::Connection watching_;
    QString file_;
    std::optional<MapTiles> tiles_;
    QVariantMap paints_;
    double pixel_scale_ = 1;
    std::optional<View> chosen_;
};

}  // namespace talkaround::ui
