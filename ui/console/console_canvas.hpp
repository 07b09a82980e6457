#pragma once

#include <QFont>
#include <QQuickPaintedItem>

#include "ui/console/console_model.hpp"

namespace talkaround::ui {

/// A part of the console that is painted, in the colours of the theme.
class ConsoleCanvas : public QQuickPaintedItem {
    Q_OBJECT
    QML_ANONYMOUS
    Q_PROPERTY(talkaround::ui::ConsoleModel* trainer MEMBER trainer_ NOTIFY trainerChanged REQUIRED)
    Q_PROPERTY(QVariantMap colours MEMBER colours_ NOTIFY coloursChanged REQUIRED)

public:
    explicit ConsoleCanvas(QQuickItem* parent = nullptr) : QQuickPaintedItem(parent) {
        setAcceptedMouseButtons(Qt::LeftButton);
        setAntialiasing(true);
        connect(this, &ConsoleCanvas::coloursChanged, this, [this] { update(); });
    }

Q_SIGNALS:
    void trainerChanged();
    void coloursChanged();

protected:
    ConsoleModel* trainer() const { return trainer_; }
    QColor colour(const char* name) const { return colours_.value(name).value<QColor>(); }

    QColor colourOf(Activity activity) const {
        constexpr std::array names{"requesting", "talking", "emergency", "refused",  "overridden",
                                   "receiving",  "control", "refused",   "faintText"};
        return colour(names.at(static_cast<std::size_t>(activity)));
    }

    static QFont fontOf(int pixels, bool bold = false) {
        QFont font;
        font.setPixelSize(pixels);
        font.setBold(bold);
        return font;
    }

private:
    ConsoleModel* trainer_ = nullptr;
    QVariantMap colours_;
};

}  // namespace talkaround::ui
