#pragma once

#include "ui/console/console_canvas.hpp"

namespace talkaround::ui {

/// The timeline: injects and notes over a lane for each unit. A click selects one, or seeks; the wheel scrolls.
class FloorLanes : public talkaround::ui::ConsoleCanvas {
    Q_OBJECT
    QML_ELEMENT

public:
    explicit FloorLanes(QQuickItem* parent = nullptr);

    void paint(QPainter* painter) override;

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    double xOf(double seconds) const;
    double laneHeight() const;
    double overhang() const;
    QList<double> placesOfMarks() const;
    void paintRuler(QPainter& painter) const;
    void paintLane(QPainter& painter, const LanesPicture::Lane& lane, double top) const;
    void paintMarks(QPainter& painter) const;

    double scrolled_ = 0;
};

}  // namespace talkaround::ui
