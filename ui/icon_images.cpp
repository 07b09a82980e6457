#include "ui/icon_images.hpp"

#include <QBuffer>
#include <QImageReader>

namespace talkaround::ui {

QImage IconImages::requestImage(const QString& id, QSize* size, const QSize& wanted) {
    QByteArray svg =
        QStringLiteral(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path stroke="#%1" d="%2" )"
                       R"(fill="none" stroke-width="2" stroke-linecap="round" stroke-linejoin="round"/></svg>)")
            .arg(id.section('/', 0, 0), id.section('/', 1))
            .toUtf8();
    QBuffer buffer(&svg);
    QImageReader reader(&buffer, "svg");
    *size = wanted.expandedTo({1, 1});
    reader.setScaledSize(*size);
    return reader.read();
}

}  // namespace talkaround::ui
