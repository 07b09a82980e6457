#include "ui/crew_map.hpp"

#include <QPainter>
#include <algorithm>
#include <cmath>
#include <numbers>

namespace talkaround::ui {
namespace {

constexpr double equator_metres = 40'075'017;
constexpr double tile_pixels = 256;
constexpr double most_world_pixels = tile_pixels * (1U << 21U);

/// The closest that the view comes by itself: about 0.3 m to a pixel.
constexpr double most_fitted_pixels = tile_pixels * (1U << 19U);

QPointF mercator(GeoPosition position) {
    const double latitude =
        std::clamp(position.latitude / GeoPosition::units_per_degree, -85.0, 85.0) * std::numbers::pi / 180;
    return {position.longitude / GeoPosition::units_per_degree / 360 + 0.5,
            0.5 - std::asinh(std::tan(latitude)) / (2 * std::numbers::pi)};
}

}  // namespace

CrewMap::CrewMap(QQuickItem* parent) : QQuickPaintedItem(parent) {
    connect(this, &QQuickItem::widthChanged, this, &CrewMap::changed);
    connect(this, &QQuickItem::heightChanged, this, &CrewMap::changed);
    connect(this, &CrewMap::changed, this, [this] {
        setTextureSize((size() * pixel_scale_).toSize());
        update();
    });
}

void CrewMap::setCrew(CrewModel* crew) {
    disconnect(watching_);
    crew_ = crew;
    if (crew != nullptr) {
        watching_ = connect(crew, &CrewModel::changed, this, &CrewMap::changed);
    }
    fit();
}

void CrewMap::setFile(const QString& file) {
    file_ = file;
    tiles_.reset();
    if (!file.isEmpty()) {
        tiles_.emplace(file);
    }
    Q_EMIT changed();
}

CrewMap::View CrewMap::view() const {
    if (chosen_ || empty()) {
        return chosen_.value_or(View{});
    }
    // Another system's map can span a state, and must not shrink the crew to a dot.
    constexpr double near_metres = 2000;
    const auto member = std::ranges::find(crew_->pins(), true, &CrewModel::Pin::of_crew);
    QPolygonF places;

    for (const CrewModel::Pin& pin : crew_->pins()) {
        if (pin.of_crew || member == crew_->pins().end() ||
            member->position.metres_to(pin.position).distance() < near_metres) {
            places.append(mercator(pin.position));
        }
    }
    const QRectF extent = places.boundingRect();
    // The rest is room for the labels.
    constexpr double share = 0.6;
    const double span =
        std::max({extent.width() / (share * width()), extent.height() / (share * height()), 1 / most_fitted_pixels});
    return {extent.center(), std::max(1 / span, tile_pixels)};
}

void CrewMap::zoomBy(double factor) {
    if (!empty()) {
        chosen_ = {view().middle, std::clamp(view().world_pixels * factor, tile_pixels, most_world_pixels)};
        update();
    }
}

void CrewMap::moveBy(QPointF pixels) {
    if (!empty()) {
        const QPointF middle = view().middle - pixels / view().world_pixels;
        chosen_ = {{std::clamp(middle.x(), 0.0, 1.0), std::clamp(middle.y(), 0.0, 1.0)}, view().world_pixels};
        update();
    }
}

void CrewMap::fit() {
    chosen_.reset();
    Q_EMIT changed();
}

void CrewMap::paint(QPainter* painter) {
    painter->fillRect(boundingRect(), colour("control"));
    if (empty()) {
        return;
    }
    painter->setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    QFont font = painter->font();
    font.setPixelSize(13);
    font.setBold(true);
    painter->setFont(font);
    const View seen = view();
    paintTiles(*painter, seen);
    paintScale(*painter, seen);
    paintPins(*painter, seen);
}

void CrewMap::paintTiles(QPainter& painter, const View& seen) {
    if (!tiles_) {
        return;
    }
    const int zoom = std::clamp(static_cast<int>(std::lround(std::log2(seen.world_pixels / tile_pixels))),
                                tiles_->least_zoom(), tiles_->most_zoom());
    const double count = std::exp2(zoom);
    const double side = seen.world_pixels / count;
    // A map that has only close views would take thousands of tiles for a wide one.
    if (side < tile_pixels / 2) {
        return;
    }
    const QPointF corner = onScreen({0, 0}, seen);
    const auto tile_at = [&](double pixels) { return static_cast<int>(std::clamp(pixels / side, 0.0, count - 1)); };
    for (int row = tile_at(-corner.y()); row <= tile_at(height() - corner.y()); ++row) {
        for (int column = tile_at(-corner.x()); column <= tile_at(width() - corner.x()); ++column) {
            // They overlap a little, or the seams would show.
            painter.drawImage(QRectF(corner + QPointF(column, row) * side, QSizeF(side + 0.5, side + 0.5)),
                              tiles_->tile(zoom, column, row));
        }
    }
}

// The gravest are labelled first, nearest to their marks, and painted last. A label that would cover another moves
// down.
void CrewMap::paintPins(QPainter& painter, const View& seen) const {
    constexpr std::array colours{"queued", "outOfTime", "receiving", "talking", "emergency"};
    constexpr double radius = 8;
    QList<QRectF> taken;
    QList<const CrewModel::Pin*> shown;

    for (const CrewModel::Pin& pin : crew_->pins()) {
        const QPointF mark = onScreen(mercator(pin.position), seen);
        if (!boundingRect().contains(mark)) {
            continue;
        }
        QRectF label({}, QSizeF(painter.fontMetrics().horizontalAdvance(pin.label) + 10, 20));
        label.moveCenter(mark + QPointF(0, 21));
        label.moveLeft(std::max(0.0, std::min(label.left(), width() - label.width())));
        while (std::ranges::any_of(taken, [&](const QRectF& other) { return other.intersects(label); })) {
            label.translate(0, label.height());
        }
        taken.append(label);
        shown.append(&pin);
    }
    while (!shown.isEmpty()) {
        const CrewModel::Pin& pin = *shown.takeLast();
        const QRectF label = taken.takeLast();
        const QPointF mark = onScreen(mercator(pin.position), seen);

        painter.setBrush(colour(colours.at(static_cast<std::size_t>(pin.kind))));
        painter.setPen(QPen(colour("ink"), 2, pin.kind == CrewModel::Pin::Kind::away ? Qt::DotLine : Qt::SolidLine));
        painter.drawLine(mark, {mark.x(), label.top()});
        painter.drawEllipse(mark, radius, radius);
        painter.drawRoundedRect(label, 4, 4);
        painter.drawText(label, Qt::AlignCenter, pin.label);
    }
}

void CrewMap::paintScale(QPainter& painter, const View& seen) const {
    const double metres_a_pixel =
        equator_metres / std::cosh((0.5 - seen.middle.y()) * 2 * std::numbers::pi) / seen.world_pixels;
    const double longest = 130 * metres_a_pixel;
    const double decade = std::pow(10, std::floor(std::log10(longest)));
    double metres = decade;
    for (const double step : {2, 5}) {
        if (step * decade <= longest) {
            metres = step * decade;
        }
    }
    const QRectF plate(width() - 152, 6, 146, 34);
    painter.fillRect(plate, colour("background"));
    painter.fillRect(QRectF(plate.left() + 8, plate.bottom() - 10, metres / metres_a_pixel, 4), colour("text"));
    painter.setPen(colour("text"));
    const QRectF words = plate.adjusted(8, 3, -8, 0);
    painter.drawText(words, Qt::AlignLeft, metres < 1000 ? tr("%L1 m").arg(metres) : tr("%L1 km").arg(metres / 1000));
    painter.drawText(words, Qt::AlignRight, tr("N ↑"));
}

}  // namespace talkaround::ui
