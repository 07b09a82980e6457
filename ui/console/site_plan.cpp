#include "ui/console/site_plan.hpp"

#include <QCursor>
#include <QPainterPath>
#include <cmath>

namespace talkaround::ui {
namespace {

using ThingKind = PlanPicture::Thing::Kind;

// Pixels to a metre.
constexpr double least_scale = 1e-4;
constexpr double greatest_scale = 100;

bool is_near_outline(const PlanPicture::Thing& thing, QLineF line, QPointF point) {
    constexpr double reach = 16;
    if (thing.kind > ThingKind::building) {
        return QLineF(line.p1(), point).length() < reach;
    }
    QPainterPath path(line.p1());
    thing.kind == ThingKind::building ? path.addRect(QRectF(line.p1(), line.p2())) : path.lineTo(line.p2());
    QPainterPathStroker stroker;
    stroker.setWidth(reach);
    return stroker.createStroke(path).contains(point);
}

}  // namespace

SitePlan::SitePlan(QQuickItem* parent) : ConsoleCanvas(parent) {
    connect(this, &ConsoleCanvas::trainerChanged, this, [this] {
        connect(trainer(), &ConsoleModel::planChanged, this, [this] { update(); });
        connect(trainer(), &ConsoleModel::backdropChanged, this, [this](bool afresh) { afresh ? fit() : update(); });
    });
    connect(this, &SitePlan::toolChanged, this,
            [this] { setCursor(tool_.isEmpty() ? Qt::ArrowCursor : Qt::CrossCursor); });
}

QPointF SitePlan::onScreen(QPointF place) const {
    return boundingRect().center() + QPointF(place.x() - centre_.x(), centre_.y() - place.y()) * scale_;
}

QPointF SitePlan::onGround(QPointF point) const {
    const QPointF offset = (point - boundingRect().center()) / scale_;
    return centre_ + QPointF(offset.x(), -offset.y());
}

void SitePlan::fit() {
    constexpr QSizeF margins(170, 160);
    constexpr double least_metres = 40;
    if (trainer() != nullptr) {
        const QRectF extent = trainer()->backdrop.extent;
        centre_ = extent.center();
        scale_ = std::clamp(std::min((width() - margins.width()) / std::max(extent.width(), least_metres),
                                     (height() - margins.height()) / std::max(extent.height(), least_metres)),
                            least_scale, greatest_scale);
        fitted_ = true;
        update();
    }
}

void SitePlan::zoomAt(QPointF point, double factor) {
    const QPointF before = onGround(point);
    scale_ = std::clamp(scale_ * factor, least_scale, greatest_scale);
    centre_ += before - onGround(point);
    fitted_ = false;
    update();
}

void SitePlan::geometryChange(const QRectF& now, const QRectF& before) {
    ConsoleCanvas::geometryChange(now, before);
    if (fitted_) {
        fit();
    }
}

QString SitePlan::keyAt(QPointF point) const {
    const PlanPicture& plan = trainer()->plan;
    const auto distance = [&](const PlanPicture::Unit& unit) { return QLineF(pointOf(unit), point).length(); };
    if (const auto nearest = std::ranges::min_element(plan.units, {}, distance);
        nearest != plan.units.end() && distance(*nearest) < 1.6 * unit_radius) {
        return nearest->key;
    }
    const auto thing = std::find_if(plan.things.rbegin(), plan.things.rend(), [&](const PlanPicture::Thing& one) {
        return is_near_outline(one, {onScreen(one.line.p1()), onScreen(one.line.p2())}, point);
    });
    return thing != plan.things.rend() ? thing->key : QString{};
}

QPointF SitePlan::dragged(const QString& key) const {
    return drag_ && drag_->moves && drag_->begun && drag_->key == key ? drag_->to - drag_->from : QPointF{};
}

void SitePlan::mousePressEvent(QMouseEvent* event) {
    // A text that is being edited is finished first.
    forceActiveFocus();
    const QString key = tool_.isEmpty() ? keyAt(event->position()) : QString{};
    const ConsoleModel::Stage stage = trainer()->stage;
    const bool movable = stage == ConsoleModel::Stage::Planning ||
                         (stage == ConsoleModel::Stage::Live && (key.startsWith("unit/") || key.startsWith("step/")));
    drag_ = {key, event->position(), event->position(), movable && !key.isEmpty()};
}

void SitePlan::mouseMoveEvent(QMouseEvent* event) {
    constexpr double least_drag = 5;
    if (!drag_) {
        return;
    }
    drag_->begun = drag_->begun || (event->position() - drag_->from).manhattanLength() > least_drag;
    if (drag_->begun && !drag_->moves && tool_.isEmpty()) {
        centre_ += onGround(drag_->to) - onGround(event->position());
        fitted_ = false;
    }
    drag_->to = drag_->begun ? event->position() : drag_->to;
    update();
}

void SitePlan::mouseReleaseEvent(QMouseEvent* /*event*/) {
    if (!drag_) {
        return;
    }
    const Drag drag = *std::exchange(drag_, std::nullopt);
    if (tool_ == "unit" || (!tool_.isEmpty() && drag.begun)) {
        Q_EMIT trainer()->drawWanted(tool_, onGround(drag.from), onGround(drag.to));
        setProperty("tool", QString{});
    } else if (tool_.isEmpty() && drag.moves && drag.begun) {
        Q_EMIT trainer()->moveWanted(drag.key, onGround(drag.to) - onGround(drag.from));
    } else if (tool_.isEmpty() && !drag.begun) {
        Q_EMIT trainer()->selectWanted(drag.key);
    }
    update();
}

void SitePlan::mouseUngrabEvent() {
    drag_.reset();
    update();
}

void SitePlan::wheelEvent(QWheelEvent* event) {
    zoomAt(event->position(), std::exp2(event->angleDelta().y() / 480.0));
}

}  // namespace talkaround::ui
