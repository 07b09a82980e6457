#include "app/gui/shell.hpp"
#include "app/seat/discovery.hpp"
#include "app/seat/seat_client.hpp"
#include "ui/wording.hpp"

namespace talkaround::app {

void Shell::look_for_exercises() {
    finder_ = finder_ ? finder_ : std::make_shared<Finder>();
    QList<QVariantMap> rows;
    const auto now = std::chrono::duration_cast<Duration>(std::chrono::steady_clock::now().time_since_epoch());
    for (const auto& [address, name] : finder_->look(Instant{now})) {
        rows.append({{"key", ui::qstring(address)}, {"name", ui::qstring(name)}});
    }
    app_.exercises->assign(rows);
}

void Shell::list_seats(const QString& address, const QString& code) {
    while_busy([this, invitation = Invitation{address.trimmed().toStdString(), code.toStdString()}] {
        return [this, seats = app::list_seats(invitation)] {
            QList<QVariantMap> rows;
            for (const auto& [name, state] : seats.seats) {
                rows.append({{"key", ui::qstring(name)},
                             {"taken", state == seating::SeatState::taken},
                             {"lost", state == seating::SeatState::lost}});
            }
            app_.seats->assign(rows);
            app_.exercise = seats.exercise.empty() ? QStringLiteral(" ") : ui::qstring(seats.exercise);
        };
    });
}

void Shell::join(const QString& address, const QString& code, const QString& seat) {
    const auto call = std::make_shared<RadioCall>(RadioCall{.medium = "exercise:" + address.trimmed().toStdString(),
                                                            .devices = given_ != nullptr ? given_->devices : devices(),
                                                            .no_sound = given_ != nullptr && given_->no_sound,
                                                            .code = code.toStdString(),
                                                            .seat = seat.toStdString()});
    while_busy([this, call] { return [this, make = open_radio(*call)] { begin(make); }; });
}

}  // namespace talkaround::app
