#include "app/gui/console/console.hpp"

#include "app/gui/console/forms.hpp"
#include "app/gui/folders.hpp"
#include "app/report/journal.hpp"
#include "app/report/phrases.hpp"
#include "app/sim/scenario/document.hpp"
#include "app/support/output_file.hpp"
#include "ui/wording.hpp"

namespace talkaround::app {
namespace {

using Model = ui::ConsoleModel;

constexpr std::array<std::pair<const char*, const char*>, 4> examples{{
    {"", "A blank plan"},
    {"structure-fire", "Structure fire with a mayday from the basement"},
    {"wide-search", "Search over wide ground with relays"},
    {"two-agencies", "Two agencies at one crash"},
}};

radio::Position position_of(QPointF point) {
    return {point.x(), point.y()};
}

}  // namespace

TrainerConsole::TrainerConsole(ui::ConsoleModel& model, ExerciseCall call, SoundMaker sound)
    : model_(model), call_(std::move(call)), make_sound_(std::move(sound)) {
    for (const auto& [name, title] : examples) {
        model_.examples.append(QVariant{QStringList{name, title}});
    }
    for (const VerbForm& form : verb_forms().first(static_cast<std::size_t>(Verb::press))) {
        model_.inject_kinds.append(QVariant{QStringList{ui::qstring(form.word), ui::qstring(form.title)}});
    }
    model_.folder = QUrl::fromLocalFile(name_of(documents_folder()));
    QObject::connect(model_.settings, &ui::Settings::failed, &context_,
                     [this](const QString& complaint) { model_.setProperty("problem", complaint); });
    answer_planning();
    answer_running();
    QObject::connect(model_.radio, &ui::RadioModel::commanded, &context_, [this](const Command& command) {
        give(order::Speak{std::holds_alternative<command::Press>(command)});
    });
    call_.file.empty() ? replan(true) : open(call_.file);
    model_.notice = call_.file.empty() ? "Drag the units and add injects, or pick a ready exercise under New." : "";
    show();
}

void TrainerConsole::attempt(const std::function<void()>& action) {
    model_.problem.clear();
    model_.notice.clear();
    try {
        action();
    } catch (const std::exception& error) {
        model_.problem = QString::fromUtf8(error.what());
        if (!model_.problem.section(' ', 0, 0).contains(':')) {
            model_.problem.replace(0, 1, model_.problem.left(1).toUpper());
        }
    }
    show();
}

void TrainerConsole::answer_planning() {
    const auto planning = [this] { return model_.stage == Stage::Planning; };
    on(&Model::newWanted, [this](const QString& name) {
        plan_with(name.isEmpty() ? Draft::blank() : Draft::example(name.toStdString()));
    });
    on(&Model::openWanted, [this](const QString& file) { open(path_of(file)); });
    on(&Model::saveWanted, [this](const QString& file) { save(file); });
    on(&Model::discardWanted, [this] { draft_.forget_changes(); });
    on(&Model::undoWanted, [=, this] { planning() ? draft_.undo(), replan() : void(); });
    on(&Model::redoWanted, [=, this] { planning() ? draft_.redo(), replan() : void(); });
    on(&Model::selectWanted, [this](const QString& key) { select(key); });
    on(&Model::addWanted, [this](const QString& what) { add(what.toStdString(), std::nullopt); });
    on(&Model::drawWanted,
       [this](const QString& what, QPointF from, QPointF to) { add(what.toStdString(), QLineF(from, to)); });
    on(&Model::moveWanted, [this](const QString& key, QPointF by) { item_of(key) ? move(*item_of(key), by) : void(); });
    on(&Model::editWanted, [this](const QString& name, const QString& value) {
        if (selected_ && may_edit(*selected_)) {
            fill_in(draft_, *selected_, name.toStdString(), value.trimmed().toStdString());
            replan(name.startsWith("site."));
        }
    });
    on(&Model::removeWanted, [this] {
        if (model_.removable) {
            remove_item(draft_, *selected_);
            selected_.reset();
            replan();
        }
    });
}

std::optional<Item> TrainerConsole::item_of(const QString& key) const {
    return Item::of(key.toStdString(), exercise_log_->setting(), exercise_log_->injects.size());
}

bool TrainerConsole::may_edit(Item item) const {
    return model_.stage == Stage::Planning || (model_.stage == Stage::Live && item.kind == Item::Kind::step &&
                                               !exercise_log_->injects[item.index].outcome);
}

void TrainerConsole::open(const Path& file) {
    if (names_a_journal(file)) {
        auto exercise_log = read_journal(journal_in(file));
        scene_.emplace(*exercise_log);
        exercise_log_ = std::move(exercise_log);
        folder_ = absolute(journal_in(file)).parent_path();
        begin_replay();
        show_backdrop(true);
    } else {
        plan_with(Draft::open(file));
        model_.setProperty("folder", QUrl::fromLocalFile(name_of(draft_.file().parent_path())));
    }
}

void TrainerConsole::plan_with(Draft draft) {
    draft_ = std::move(draft);
    selected_.reset();
    replan(true);
}

void TrainerConsole::replan(bool afresh) {
    const std::vector<Inject>& injects = draft_.scenario().injects;
    if (host_) {
        host_->give(order::Replan{injects, toml_of(draft_.document())});
    } else {
        replay_sound_.reset();
        model_.stage = Stage::Planning;
        model_.closely = false;
        now_ = {};
        exercise_log_ = std::make_unique<ExerciseLog>(draft_.scenario(), 0);
        scene_.emplace(*exercise_log_);
    }
    // The host will say the same.
    for (std::size_t place = 0; place < injects.size(); ++place) {
        exercise_log_->take({{}, planned(place, injects[place])});
    }
    selected_ = selected_ ? item_of(ui::qstring(selected_->key())) : std::nullopt;
    show_backdrop(afresh);
}

void TrainerConsole::save(const QString& file) {
    const Path path = file.isEmpty() ? draft_.file() : path_of(file);
    const std::optional<Path> copy = draft_.save(path);
    model_.notice = "Saved as " + name_of(path) +
                    (copy ? ". The earlier file had comments, and is kept as " + name_of(copy->filename()) : "");
    show();
    Q_EMIT model_.saved();
}

void TrainerConsole::select(const QString& key) {
    selected_ = item_of(key);
    if (const std::size_t note = key.section('/', 1).toULong();
        key.startsWith("note/") && note < exercise_log_->notes.size()) {
        model_.notice = ui::qstring(clock_of(exercise_log_->notes[note].at) + "  " + exercise_log_->notes[note].what);
    }
}

void TrainerConsole::add(const std::string& what, std::optional<QLineF> line) {
    const Scenario& scenario = draft_.scenario();
    const std::size_t verb = std::ranges::find(verb_words(), what) - verb_words().begin();
    const std::size_t kind = std::ranges::find(words_for<Item::Kind>, what) - words_for<Item::Kind>.begin();
    if (verb < verb_words().size() && model_.stage != Stage::Replay) {
        const bool of_unit = selected_ && selected_->kind == Item::Kind::unit;
        selected_ = add_inject(draft_, static_cast<Verb>(verb), of_unit ? selected_->index : scenario.units.size() - 1,
                               host_ != nullptr);
    } else if (kind < words_for<Item::Kind>.size() && model_.stage == Stage::Planning) {
        // On a ring, so that those that are added one after another do not hide each other.
        const QRectF extent = model_.backdrop.extent;
        const QLineF ray =
            QLineF::fromPolar(std::max(extent.height(), 40.0) / 4, 137.5 * static_cast<double>(scenario.units.size()));
        line = line.value_or(ray.translated(extent.center()));
        selected_ = add_item(draft_, static_cast<Item::Kind>(kind), position_of(line->p1()), position_of(line->p2()));
    } else {
        return;
    }
    replan();
}

void TrainerConsole::move(Item item, QPointF by) {
    selected_ = item;
    if (may_edit(item)) {
        move_item(draft_, item, position_of(by));
        replan();
    } else if (item.kind == Item::Kind::unit) {
        const radio::Position from = scene_->ground().site().position(item.index);
        const auto rounded = [](double metres) { return std::clamp(std::round(metres * 10) / 10, -1e6, 1e6); };
        give(order::Place{item.index, {rounded(from.east + by.x()), rounded(from.north + by.y())}});
    }
}

std::optional<Path> TrainerConsole::finish() {
    std::optional<Path> kept;
    std::exception_ptr error;
    try {
        host_ ? end() : void();
    } catch (const std::exception&) {
        error = std::current_exception();
    }
    if (draft_.modified()) {
        make_folder(exercises_folder());
        kept = fresh_path(exercises_folder(), "unsaved " + draft_.scenario().name, ".toml");
        draft_.save(*kept);
    }
    if (error) {
        std::rethrow_exception(error);
    }
    return kept;
}

}  // namespace talkaround::app
