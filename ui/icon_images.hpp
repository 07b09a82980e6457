#pragma once

#include <QQuickImageProvider>

namespace talkaround::ui {

/// Draws an icon from "COLOUR/SVG PATH", at once, so that it changes in the same frame as the words beside it.
class IconImages : public QQuickImageProvider {
public:
    IconImages() : QQuickImageProvider(Image) {}

    QImage requestImage(const QString& id, QSize* size, const QSize& wanted) override;
};

}  // namespace talkaround::ui
