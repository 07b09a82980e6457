#include "app/gui/position_feed.hpp"

#include <QGeoPositionInfoSource>
#include <stdexcept>

#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

// Left to itself, the NMEA plugin would open whichever serial port looks like a receiver.
QGeoPositionInfoSource* open_source(const QString& source) {
    if (source.isEmpty()) {
        return QGeoPositionInfoSource::createSource(QStringLiteral("geoclue2"), {{"desktopId", "talkaround"}}, nullptr);
    }
    const QString plugin = source.section(':', 0, 0);
    const QString where = source.section(':', 1);
    QGeoPositionInfoSource* opened = QGeoPositionInfoSource::createSource(
        plugin, where.isEmpty() ? QVariantMap{{"desktopId", "talkaround"}} : QVariantMap{{plugin + ".source", where}},
        nullptr);
    if (opened == nullptr) {
        const QString known = QGeoPositionInfoSource::availableSources().join(", ");
        throw std::runtime_error(
            printable(QStringLiteral("--position-source '%1' cannot be opened; the plugins here are: %2, and none")
                          .arg(source, known)
                          .toStdString()));
    }
    return opened;
}

}  // namespace

PositionFeed::PositionFeed(const std::string& source, std::function<void(GeoPosition)> on_fix) {
    QGeoPositionInfoSource* const opened = source == "none" ? nullptr : open_source(QString::fromStdString(source));
    source_.reset(opened);
    if (opened == nullptr) {
        return;
    }
    QObject::connect(opened, &QGeoPositionInfoSource::positionUpdated,
                     [on_fix = std::move(on_fix)](const QGeoPositionInfo& fix) {
                         if (const QGeoCoordinate place = fix.coordinate(); place.isValid()) {
                             on_fix(GeoPosition::at(place.latitude(), place.longitude()));
                         }
                     });
    opened->setUpdateInterval(1000);
    opened->startUpdates();
}

PositionFeed::~PositionFeed() = default;

}  // namespace talkaround::app
