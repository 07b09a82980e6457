#pragma once

#include <QColor>
#include <QPointer>
#include <QQuickPaintedItem>

#include "core/basic/grid.hpp"
#include "ui/row_list.hpp"

namespace talkaround::ui {

/// The figures that tell why a link is bad.
class DiagnosticsModel : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_UNCREATABLE("It belongs to a handset")
    Q_PROPERTY(talkaround::ui::RowList* figures MEMBER figures_ CONSTANT)
    Q_PROPERTY(int blocks READ blocks NOTIFY changed)

    /// While it is, the program should show it more often.
    Q_PROPERTY(bool watched MEMBER watched)

public:
    using Figures = QList<std::pair<QString, QString>>;

    explicit DiagnosticsModel(QObject* parent) : QObject(parent), figures_(new RowList({"value"}, this)) {}

    void show(const Figures& figures, GridPicture grid);

    const GridPicture& grid() const { return grid_; }
    int blocks() const { return grid_.prbs; }

    bool watched = false;

Q_SIGNALS:
    void changed();

private:
    RowList* figures_;
    GridPicture grid_;
};

/// Time across, frequency upwards.
class CarrierGrid : public QQuickPaintedItem {
    Q_OBJECT
    QML_ELEMENT
    Q_PROPERTY(talkaround::ui::DiagnosticsModel* model READ model WRITE setModel REQUIRED)
    Q_PROPERTY(QColor lines MEMBER lines_)

    /// In the order of GridPicture::Use.
    Q_PROPERTY(QVariantList colors MEMBER colors_)

public:
    using QQuickPaintedItem::QQuickPaintedItem;

    DiagnosticsModel* model() const { return model_; }
    void setModel(DiagnosticsModel* model);

    void paint(QPainter* painter) override;

private:
    QPointer<DiagnosticsModel> model_;
    QMetaObject::Connection watching_;
    QColor lines_;
    QVariantList colors_;
};

}  // namespace talkaround::ui
