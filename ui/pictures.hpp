#pragma once

#include <QQuickImageProvider>
#include <functional>
#include <memory>
#include <optional>

#include "core/basic/bytes.hpp"

namespace talkaround::ui {

/// Decodes the history's pictures, away from the interface's thread. They come from other people, so only PNG and JPEG
/// are tried, and only up to a size.
class Pictures : public QQuickImageProvider {
public:
    /// For any thread. Null if there is no such file.
    using Source = std::function<std::shared_ptr<const Bytes>(const QString& owner, std::uint64_t id)>;

    explicit Pictures(Source source)
        : QQuickImageProvider(Image, ForceAsynchronousImageLoading), source_(std::move(source)) {}

    static bool is_picture(ByteView bytes) { return !format_of(bytes).isEmpty(); }

    /// A picture file as a JPEG of at most 1,600 pixels on a side, with none of its metadata. Nothing if it is no
    /// picture
    /// that can be read, or is small as it is.
    static std::optional<Bytes> downsized(const QString& file);

    /// One that cannot be read is a single clear pixel.
    QImage requestImage(const QString& id, QSize* size, const QSize& wanted) override;

private:
    static QByteArray format_of(ByteView bytes);

    Source source_;
};

}  // namespace talkaround::ui
