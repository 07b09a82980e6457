#pragma once

#include <optional>

#include "ui/console/console_canvas.hpp"

namespace talkaround::ui {

/// The ground from above. Dragging moves a thing, or the view, or draws with the tool; the wheel zooms.
class SitePlan : public talkaround::ui::ConsoleCanvas {
    Q_OBJECT
    QML_ELEMENT

    /// "unit", "wall" or "building", until one has been drawn; otherwise empty.
    Q_PROPERTY(QString tool MEMBER tool_ NOTIFY toolChanged)

public:
    explicit SitePlan(QQuickItem* parent = nullptr);

    Q_INVOKABLE void fit();
    Q_INVOKABLE void zoom(double factor) { zoomAt(boundingRect().center(), factor); }

    QPointF onScreen(QPointF place) const;
    void paint(QPainter* painter) override;

Q_SIGNALS:
    void toolChanged();

protected:
    void geometryChange(const QRectF& now, const QRectF& before) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseUngrabEvent() override;
    void wheelEvent(QWheelEvent* event) override;

private:
    static constexpr double unit_radius = 11;

    struct Drag {
        QString key;
        QPointF from;
        QPointF to;
        bool moves = false;  ///< The thing, and not the view.
        bool begun = false;
    };

    QPointF onGround(QPointF point) const;
    void zoomAt(QPointF point, double factor);
    QString keyAt(QPointF point) const;
    QPointF dragged(const QString& key) const;
    QPointF pointOf(const PlanPicture::Unit& unit) const { return onScreen(unit.place) + dragged(unit.key); }

    // site_plan_painting.cpp
    void paintGrid(QPainter& painter) const;
    void paintScale(QPainter& painter) const;
    void paintThing(QPainter& painter, const PlanPicture::Thing& thing) const;
    void paintLink(QPainter& painter, const PlanPicture::Link& link) const;
    void paintUnit(QPainter& painter, const PlanPicture::Unit& unit) const;
    void paintNames(QPainter& painter) const;
    double gridStep() const;

    QString tool_;
    QPointF centre_;
    double scale_ = 1;  ///< Pixels to a metre.
    bool fitted_ = true;
    std::optional<Drag> drag_;
};

}  // namespace talkaround::ui
