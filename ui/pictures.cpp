#include "ui/pictures.hpp"

#include <QBuffer>
#include <QImageReader>

namespace talkaround::ui {

QByteArray Pictures::format_of(ByteView bytes) {
    const QByteArrayView start(bytes.data(), std::ssize(bytes));
    return start.startsWith("\x89PNG\r\n") ? "png" : start.startsWith("\xFF\xD8\xFF") ? "jpeg" : "";
}

QImage Pictures::requestImage(const QString& id, QSize* size, const QSize& wanted) {
    // A JPEG is scaled as it is decoded, and a PNG only afterwards.
    constexpr qint64 most_jpeg_pixels = 64'000'000;
    constexpr qint64 most_png_pixels = 16'000'000;
    QImage image;
    if (const auto bytes = source_(id.section('/', 0, 0), id.section('/', 1).toULongLong())) {
        QByteArray data = QByteArray::fromRawData(reinterpret_cast<const char*>(bytes->data()), std::ssize(*bytes));
        QBuffer buffer(&data);
        QImageReader reader(&buffer, format_of(*bytes));
        reader.setAutoDetectImageFormat(false);
        reader.setAutoTransform(true);
        const QSize whole = reader.size();
        if (!whole.isEmpty() &&
            qint64{whole.width()} * whole.height() <= (reader.format() == "png" ? most_png_pixels : most_jpeg_pixels)) {
            reader.setScaledSize(whole.scaled(wanted.boundedTo(whole), Qt::KeepAspectRatio).expandedTo({1, 1}));
            image = reader.read();
        }
    }
    if (image.isNull()) {
        image = QImage(1, 1, QImage::Format_ARGB32);
        image.fill(Qt::transparent);
    }
    *size = image.size();
    return image;
}

}  // namespace talkaround::ui
