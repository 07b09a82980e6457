#include "ui/console/floor_lanes.hpp"

#include <QPainter>
#include <QTime>
#include <cmath>

namespace talkaround::ui {
namespace {

// In pixels.
constexpr double names_width = 130;
constexpr double right_margin = 26;
constexpr double marks_height = 26;
constexpr double ruler_height = 18;
constexpr double mark_radius = 9;

}  // namespace

FloorLanes::FloorLanes(QQuickItem* parent) : ConsoleCanvas(parent) {
    connect(this, &ConsoleCanvas::trainerChanged, this,
            [this] { connect(trainer(), &ConsoleModel::lanesChanged, this, [this] { update(); }); });
}

double FloorLanes::xOf(double seconds) const {
    const LanesPicture& picture = trainer()->lanes;
    return names_width + (width() - names_width - right_margin) *
                             std::clamp((seconds - picture.from) / (picture.until - picture.from), 0.0, 1.0);
}

double FloorLanes::laneHeight() const {
    const auto lanes = static_cast<double>(std::max<qsizetype>(trainer()->lanes.lanes.size(), 1));
    return std::floor(std::clamp((height() - marks_height - ruler_height) / lanes, 15.0, 26.0));
}

double FloorLanes::overhang() const {
    return std::max(0.0, laneHeight() * static_cast<double>(trainer()->lanes.lanes.size()) + marks_height +
                             ruler_height - height());
}

QList<double> FloorLanes::placesOfMarks() const {
    QList<double> places;
    for (const LanesPicture::Mark& mark : trainer()->lanes.marks) {
        places.append(std::max(xOf(mark.at), places.empty() ? 0 : places.back() + 2 * mark_radius + 1));
    }
    return places;
}

void FloorLanes::paint(QPainter* painter) {
    if (trainer() == nullptr) {
        return;
    }
    const LanesPicture& picture = trainer()->lanes;
    const double room = height() - marks_height - ruler_height;
    painter->fillRect(boundingRect(), colour("background"));
    paintRuler(*painter);
    painter->setClipRect(QRectF(0, marks_height, width(), room));
    const double scrolled = std::min(scrolled_, overhang());
    for (auto lane = static_cast<qsizetype>(scrolled / laneHeight()); lane < picture.lanes.size(); ++lane) {
        if (const double top = static_cast<double>(lane) * laneHeight() - scrolled; top < room) {
            paintLane(*painter, picture.lanes[lane], marks_height + top);
        }
    }
    if (overhang() > 0) {
        const double share = room / (room + overhang());
        painter->fillRect(QRectF(width() - 5, marks_height + scrolled * share, 4, room * share), colour("faintText"));
    }
    painter->setClipping(false);
    paintMarks(*painter);
    if (picture.now >= picture.from) {
        painter->fillRect(QRectF(xOf(picture.now) - 1, marks_height - 3, 2, room + 3), colour("text"));
    }
}

void FloorLanes::paintRuler(QPainter& painter) const {
    const LanesPicture& picture = trainer()->lanes;
    constexpr std::array steps{1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600};
    const auto* const fitting =
        std::ranges::find_if(steps, [&](int one) { return xOf(picture.from + one) - names_width > 60; });
    const int step = fitting != steps.end() ? *fitting : steps.back();
    painter.setFont(fontOf(12));
    painter.setPen(colour("faintText"));
    for (int at = static_cast<int>(std::ceil(picture.from / step)) * step; at <= picture.until; at += step) {
        painter.fillRect(QRectF(std::round(xOf(at)), marks_height, 1, height() - marks_height - ruler_height),
                         colour("control"));
        const QString minutes = QTime(0, 0).addSecs(at).toString(at < 3600 ? "m:ss" : "mm:ss");
        painter.drawText(QRectF(xOf(at) - 40, height() - ruler_height, 80, ruler_height), Qt::AlignCenter,
                         at < 3600 ? minutes : QString::number(at / 3600) + ':' + minutes);
    }
}

void FloorLanes::paintLane(QPainter& painter, const LanesPicture::Lane& lane, double top) const {
    const bool selected = lane.key == trainer()->lanes.selected;
    painter.fillRect(QRectF(0, top + laneHeight() - 1, width() - right_margin, 1), colour("control"));
    painter.setFont(fontOf(13, selected));
    painter.setPen(colour(selected ? "focus" : "text"));
    painter.drawText(QRectF(12, top, names_width - 16, laneHeight()), Qt::AlignVCenter,
                     painter.fontMetrics().elidedText(lane.name, Qt::ElideRight, static_cast<int>(names_width) - 18));
    for (const auto& [from, until, activity] : lane.bars) {
        const double inset = activity == Activity::receiving ? laneHeight() / 2 - 2.5 : 2;
        const QRectF bar(xOf(from), top + inset, std::max(xOf(until) - xOf(from), 1.5), laneHeight() - 2 * inset - 1);
        if (activity == Activity::missed) {
            painter.setPen(QPen(colourOf(activity), 1.5, Qt::DashLine));
            painter.setBrush(Qt::NoBrush);
            painter.drawRect(bar);
        } else {
            painter.fillRect(bar, colourOf(activity));
        }
    }
}

void FloorLanes::paintMarks(QPainter& painter) const {
    using enum LanesPicture::Mark::Kind;
    const LanesPicture& picture = trainer()->lanes;
    const QList<double> places = placesOfMarks();
    painter.setFont(fontOf(11, true));
    for (qsizetype place = 0; place < places.size() && places[place] < width(); ++place) {
        const LanesPicture::Mark& mark = picture.marks[place];
        const QPointF centre(places[place], mark_radius + 2);
        const bool selected = !mark.key.isEmpty() && mark.key == picture.selected;
        painter.setPen(QPen(colour(selected ? "focus" : "faintText"), selected ? 3 : 1));
        painter.drawLine(centre, QPointF(xOf(mark.at), marks_height));
        painter.setBrush(colour(mark.kind == planned ? "background" : mark.kind == note ? "queued" : "text"));
        painter.drawEllipse(centre, mark_radius, mark_radius);
        painter.setPen(colour(mark.kind == planned ? "text" : mark.kind == note ? "ink" : "background"));
        painter.drawText(QRectF(centre - QPointF(20, 10), QSizeF(40, 20)), Qt::AlignCenter, mark.sign);
    }
}

void FloorLanes::mousePressEvent(QMouseEvent* event) {
    forceActiveFocus();
    const QPointF point = event->position();
    const LanesPicture& picture = trainer()->lanes;
    if (point.y() < marks_height) {
        const QList<double> places = placesOfMarks();
        const auto near =
            std::ranges::find_if(places, [&](double x) { return std::abs(x - point.x()) <= mark_radius; });
        if (near != places.end()) {
            Q_EMIT trainer()->selectWanted(QString{picture.marks[near - places.begin()].key});
        }
    } else if (point.x() < names_width) {
        const double lane = (point.y() - marks_height + std::min(scrolled_, overhang())) / laneHeight();
        Q_EMIT trainer()->selectWanted(picture.lanes.value(static_cast<qsizetype>(lane)).key);
    } else {
        mouseMoveEvent(event);
    }
}

void FloorLanes::mouseMoveEvent(QMouseEvent* event) {
    const LanesPicture& picture = trainer()->lanes;
    const double share = (event->position().x() - names_width) / (width() - names_width - right_margin);
    // A close view moves with the time, so a drag in it would run away.
    if (share >= 0 && event->position().y() >= marks_height && (event->isBeginEvent() || !trainer()->closely)) {
        Q_EMIT trainer()->seekWanted(std::lerp(picture.from, picture.until, std::min(share, 1.0)));
    }
}

void FloorLanes::wheelEvent(QWheelEvent* event) {
    scrolled_ = std::clamp(scrolled_ - event->angleDelta().y() / 3.0, 0.0, overhang());
    update();
}

}  // namespace talkaround::ui
