#include <QDesktopServices>

#include "app/gui/console/console.hpp"
#include "app/gui/folders.hpp"
#include "app/report/journal.hpp"
#include "app/report/report.hpp"
#include "app/report/retelling.hpp"
#include "app/sim/scenario/document.hpp"
#include "app/support/output_file.hpp"
#include "app/support/text.hpp"
#include "core/security/entropy.hpp"
#include "ui/wording.hpp"

namespace talkaround::app {
namespace {

constexpr Duration between_pictures = 100ms;

bool reached(const ExerciseLog& exercise_log, const ExerciseLog::Press& press, std::size_t unit) {
    return press.unit == unit || std::ranges::any_of(exercise_log.lanes[unit], [&](const ExerciseLog::LaneBar& bar) {
               return bar.kind == ExerciseLog::LaneBar::Kind::receiving && bar.from < press.ceased &&
                      bar.until > press.granted + 200ms;
           });
}

}  // namespace

void TrainerConsole::answer_running() {
    using ui::ConsoleModel;
    const auto index_of = [this](const QString& key) { return item_of(key).value().index; };
    on(&ConsoleModel::startWanted, [this] { model_.stage == Stage::Planning ? start() : void(); });
    on(&ConsoleModel::endWanted, [this] { host_ ? end() : void(); });
    on(&ConsoleModel::pauseWanted, [this](bool paused) {
        give(order::Pause{model_.paused = paused});
        seek(!paused && now_ >= exercise_log_->end ? Instant{} : now_);
    });
    on(&ConsoleModel::speedWanted, [this](int times) {
        give(order::Speed{model_.speed = times});
        seek(now_);
    });
    on(&ConsoleModel::fireWanted, [=, this](const QString& key) { give(order::Fire{index_of(key)}); });
    on(&ConsoleModel::skipWanted, [=, this](const QString& key) { give(order::Skip{index_of(key)}); });
    on(&ConsoleModel::unseatWanted, [=, this](const QString& key) { give(order::Unseat{index_of(key)}); });
    on(&ConsoleModel::roomWanted, [this](bool open) { give(order::Open{open}); });
    on(&ConsoleModel::noteWanted, [this](const QString& text) {
        text.trimmed().isEmpty() ? void() : give(order::Note{printable(text.trimmed().toStdString(), " ")});
    });
    on(&ConsoleModel::listenWanted,
       [this](const QString& unit) { listen(exercise_log_->unit_places()[unit.toStdString()]); });
    on(&ConsoleModel::seekWanted, [this](double seconds) { seek(Instant{Duration{std::llround(seconds * 1e6)}}); });
    on(&ConsoleModel::zoomWanted, [this] { model_.closely = !model_.closely; });
    on(&ConsoleModel::reportWanted, [this] {
        if (!exists(folder_ / report_file) || !exercise_log_->closed) {
            save_reports(*exercise_log_, folder_);
        }
        model_.notice = "The report is " + name_of(folder_ / report_file);
        QDesktopServices::openUrl(QUrl::fromLocalFile(name_of(folder_ / report_file)));
    });
    on(&ConsoleModel::reportCopyWanted, [this](const QString& file) { write_report_copy(path_of(file)); });
    on(&ConsoleModel::retellingWanted, [this](const QString& file) {
        const Path path = path_of(file);
        save_as_scenario(*exercise_log_, path);
        model_.notice = "Saved as " + name_of(path);
    });
    on(&ConsoleModel::planWanted, [this] { host_ ? void() : replan(true); });
}

void TrainerConsole::give(Order order) {
    if (host_) {
        host_->give(std::move(order));
    }
}

void TrainerConsole::start() {
    const Scenario& scenario = draft_.scenario();
    const bool seats = std::ranges::count(scenario.units, true, &UnitPlan::seat) > 0;
    const HostPlan plan{scenario, toml_of(draft_.document()), call_.seed.value_or(unpredictable_number()), call_.port,
                        seats};
    std::error_code error;
    folder_ = absolute(call_.out && !exists(*call_.out / journal_file, error)
                           ? *call_.out
                           : fresh_path(call_.out.value_or(exercises_folder()), scenario.name));
    host_ = std::make_unique<LiveHost>(plan, folder_, make_sound_());
    exercise_log_ = std::make_unique<ExerciseLog>(scenario, plan.seed);
    browsers_ = std::make_unique<ExerciseHub>(*host_);
    scene_.emplace(*exercise_log_);
    selected_.reset();
    model_.stage = Stage::Live;
    model_.closely = true;
    model_.notice = seats ? "It waits for trainees to join. Press Run when you are ready." : "";
    call_.open ? give(order::Open{}) : void();
    listen(std::nullopt);
    take_news();
}

void TrainerConsole::listen(std::optional<std::size_t> unit) {
    model_.radio->letGoOfAll();
    listening_ = unit;
    give(order::Listen{unit});
    seek(now_);
}

void TrainerConsole::take_news() {
    const HostStatus earlier = std::exchange(status_, host_->status());
    model_.radio->show(status_.desk_floor);
    browsers_->follow(status_);
    bool injects_changed = false;
    for (Entry& entry : host_->take_entries()) {
        const auto* handled = std::get_if<entry::Handled>(&entry.what);
        if (handled != nullptr && handled->outcome == InjectOutcome::left_to_trainee) {
            model_.notice = "Cue the trainee: " + ui::qstring(exercise_log_->injects[handled->inject].plan.label);
        }
        injects_changed |=
            holds_alternative<entry::Handled>(entry.what) || holds_alternative<entry::Planned>(entry.what);
        news_ |= !holds_alternative<entry::Clock>(entry.what);
        exercise_log_->take(std::move(entry));
    }
    now_ = std::max(status_.now, exercise_log_->end);
    news_ |= status_.now != earlier.now;
    model_.problem = status_.problem != earlier.problem ? ui::qstring(status_.problem) : model_.problem;
    if (injects_changed) {
        show_injects();
        show_form();
    }
}

void TrainerConsole::poll(Instant wall) {
    const Duration passed = wall - std::exchange(wall_, wall);
    if (host_ && host_->ended()) {
        attempt([&] { end(); });
    } else if (host_) {
        take_news();
    } else if (model_.stage == Stage::Replay && !model_.paused) {
        advance_replay(passed);
    }
    if (model_.stage != Stage::Planning && wall - shown_at_ >= between_pictures) {
        shown_at_ = wall;
        std::exchange(news_, false) ? show_moment() : void();
        show_status();
    }
}

void TrainerConsole::end() {
    std::exception_ptr error;
    try {
        host_->finish();
    } catch (const std::exception&) {
        error = std::current_exception();
    }
    take_news();
    browsers_.reset();
    host_.reset();
    begin_replay();
    save_reports(*exercise_log_, folder_);
    if (error) {
        std::rethrow_exception(error);
    }
    model_.notice = "The report and the log are in " + name_of(folder_);
}

void TrainerConsole::begin_replay() {
    model_.stage = Stage::Replay;
    model_.paused = true;
    model_.speed = 1;
    model_.closely = false;
    status_ = {};
    selected_.reset();
    now_ = {};
    replay_sound_ = std::make_unique<ReplaySound>(make_sound_());
    listen(std::nullopt);
}

void TrainerConsole::advance_replay(Duration passed) {
    const Instant before = std::exchange(now_, std::min(now_ + passed * model_.speed, exercise_log_->end));
    sound_replay(before, false);
    model_.paused = now_ == exercise_log_->end;
    news_ = true;
}

void TrainerConsole::seek(Instant to) {
    if (model_.stage == Stage::Replay) {
        now_ = std::clamp(to, Instant{}, exercise_log_->end);
        replay_sound_->stop();
        sound_replay(now_, true);
    }
}

void TrainerConsole::sound_replay(Instant from, bool under_way_too) {
    if (model_.paused || model_.speed != 1) {
        return;
    }
    for (const ExerciseLog::Press& press : exercise_log_->presses) {
        const bool due = press.granted <= now_ && (under_way_too ? press.ceased > now_ : press.granted > from);
        if (due && (!listening_ || reached(*exercise_log_, press, *listening_))) {
            const std::size_t past = under_way_too ? (now_ - press.granted) / voice_frame_duration : 0;
            replay_sound_->play(std::span{press.voice}.subspan(std::min(past, press.voice.size())));
        }
    }
}

void TrainerConsole::write_report_copy(const Path& file) const {
    const Path log = save_report_copy(*exercise_log_, file);
    model_.notice = "Saved as " + name_of(file) + " and " + name_of(log.filename());
}

}  // namespace talkaround::app
