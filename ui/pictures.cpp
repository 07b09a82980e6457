#include "ui/pictures.hpp"

#include <QBuffer>
#include <QFile>
#include <QImageReader>
#include <QPainter>

namespace talkaround::ui {

QByteArray Pictures::format_of(ByteView bytes) {
    const QByteArrayView start(bytes.data(), std::ssize(bytes));
    return start.startsWith("\x89PNG\r\n") ? "png" : start.startsWith("\xFF\xD8\xFF") ? "jpeg" : "";
}

namespace {

// A JPEG is scaled as it is decoded, and a PNG only afterwards.
QImage read_within(QIODevice& device, const QByteArray& format, QSize wanted) {
    constexpr qint64 most_jpeg_pixels = 64'000'000;
    constexpr qint64 most_png_pixels = 16'000'000;
    QImageReader reader(&device, format);
    reader.setAutoDetectImageFormat(false);
    reader.setAutoTransform(true);
    const QSize whole = reader.size();
    if (whole.isEmpty() ||
        qint64{whole.width()} * whole.height() > (format == "png" ? most_png_pixels : most_jpeg_pixels)) {
        return {};
    }
    reader.setScaledSize(whole.scaled(wanted.boundedTo(whole), Qt::KeepAspectRatio).expandedTo({1, 1}));
    return reader.read();
}

}  // namespace

std::optional<Bytes> Pictures::downsized(const QString& file) {
    constexpr qint64 small_bytes = 200'000;
    constexpr int longest_side = 1600;
    constexpr int quality = 75;
    QFile source(file);
    if (source.size() <= small_bytes || !source.open(QIODevice::ReadOnly)) {
        return std::nullopt;
    }
    const QByteArray format = format_of(bytes_of(source.peek(8).toStdString()));
    const QImage image = format.isEmpty() ? QImage{} : read_within(source, format, {longest_side, longest_side});
    if (image.isNull()) {
        return std::nullopt;
    }
    // A JPEG has no transparency, and would show a plan's clear ground as black.
    QImage opaque(image.size(), QImage::Format_RGB32);
    opaque.fill(Qt::white);
    QPainter(&opaque).drawImage(0, 0, image);
    QBuffer jpeg;
    if (!opaque.save(&jpeg, "jpeg", quality) || jpeg.size() >= source.size()) {
        return std::nullopt;
    }
    return Bytes(jpeg.data().begin(), jpeg.data().end());
}

QImage Pictures::requestImage(const QString& id, QSize* size, const QSize& wanted) {
    QImage image;
    if (const auto bytes = source_(id.section('/', 0, 0), id.section('/', 1).toULongLong())) {
        QByteArray data = QByteArray::fromRawData(reinterpret_cast<const char*>(bytes->data()), std::ssize(*bytes));
        QBuffer buffer(&data);
        image = read_within(buffer, format_of(*bytes), wanted);
    }
    if (image.isNull()) {
        image = QImage(1, 1, QImage::Format_ARGB32);
        image.fill(Qt::transparent);
    }
    *size = image.size();
    return image;
}

}  // namespace talkaround::ui
