#include "ui/diagnostics_model.hpp"

#include <QPainter>

namespace talkaround::ui {

void DiagnosticsModel::show(const Figures& figures, GridPicture grid) {
    QList<QVariantMap> rows;
    for (const auto& [name, value] : figures) {
        rows.append({{"key", name}, {"value", value}});
    }
    figures_->assign(rows);
    grid_ = std::move(grid);
    Q_EMIT changed();
}

void CarrierGrid::setModel(DiagnosticsModel* model) {
    disconnect(watching_);
    model_ = model;
    if (model != nullptr) {
        watching_ = connect(model, &DiagnosticsModel::changed, this, [this] { update(); });
    }
}

void CarrierGrid::paint(QPainter* painter) {
    if (model_ == nullptr || model_->blocks() == 0) {
        return;
    }
    const double across = width() / GridPicture::subframes;
    const double up = height() / model_->blocks();
    for (int subframe = 10; subframe < GridPicture::subframes; subframe += 10) {
        painter->fillRect(QRectF(subframe * across, 0, 1, height()), lines_);
    }
    for (const auto& [subframe, first_prb, prbs, use] : model_->grid().marks) {
        painter->fillRect(QRectF(subframe * across, height() - (first_prb + prbs) * up, across, prbs * up),
                          colors_.value(static_cast<int>(use)).value<QColor>());
    }
}

}  // namespace talkaround::ui
