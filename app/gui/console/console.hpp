#pragma once

#include <functional>
#include <memory>

#include "app/gui/console/replay_sound.hpp"
#include "app/gui/console/scene.hpp"
#include "app/training/live_host.hpp"
#include "app/web/exercise_call.hpp"
#include "app/web/exercise_hub.hpp"
#include "ui/console/console_model.hpp"

namespace talkaround::app {

/// Answers the wishes of the trainer's console: it edits a plan, runs it, and replays what came of it.
class TrainerConsole {
public:
    using SoundMaker = std::function<std::unique_ptr<SoundPath>()>;

    /// The model outlives it. Throws std::runtime_error if the call's file is wrong.
    TrainerConsole(ui::ConsoleModel& model, ExerciseCall call, SoundMaker sound);

    /// Often, with the real time.
    void poll(Instant wall);

    /// Ends an exercise that is running. A plan with changes is kept in a file, which it gives. Throws
    /// std::runtime_error.
    std::optional<Path> finish();

private:
    using Stage = ui::ConsoleModel::Stage;

    /// Whatever `action` throws is shown, and so is whatever it has changed.
    template <class Signal, class Action>
    void on(Signal signal, Action action) {
        QObject::connect(&model_, signal, &context_, wrapped(std::function{action}));
    }

    template <class... Arguments>
    auto wrapped(std::function<void(Arguments...)> action) {
        return [this, action](Arguments... arguments) { attempt([&] { action(arguments...); }); };
    }

    void attempt(const std::function<void()>& action);
    std::optional<Item> item_of(const QString& key) const;
    bool may_edit(Item item) const;

    // console.cpp: the plan.
    void answer_planning();
    void open(const Path& file);
    void plan_with(Draft draft);
    void replan(bool afresh = false);
    void save(const QString& file);
    void select(const QString& key);
    void add(const std::string& what, std::optional<QLineF> line);
    void move(Item item, QPointF by);

    // console_running.cpp: the exercise and its replay.
    void answer_running();
    void start();
    void give(Order order);
    void take_news();
    void end();
    void begin_replay();
    void advance_replay(Duration passed);
    void seek(Instant to);
    void sound_replay(Instant from, bool under_way_too);
    void listen(std::optional<std::size_t> unit);
    void write_report_copy(const Path& file) const;

    // console_showing.cpp
    void show();
    void show_lists();
    void show_injects();
    void show_form();
    void show_moment();
    void show_backdrop(bool afresh);
    void show_status();
    QString obstacle() const;
    std::span<const Inject> planned_injects() const;

    ui::ConsoleModel& model_;
    ExerciseCall call_;
    SoundMaker make_sound_;
    Draft draft_ = Draft::blank();
    std::unique_ptr<ExerciseLog> exercise_log_;  ///< While planning, that of an exercise which has not begun.
    std::optional<Scene> scene_;
    std::optional<Item> selected_;
    std::optional<std::size_t> listening_;
    std::unique_ptr<LiveHost> host_;
    std::unique_ptr<ExerciseHub> browsers_;  ///< While there is a host.
    HostStatus status_;
    std::unique_ptr<ReplaySound> replay_sound_;
    Path folder_;  ///< Of the exercise that is running or replayed.
    Path image_;
    Instant now_;
    Instant wall_;
    Instant shown_at_;
    bool news_ = false;  ///< Since the moment was last shown.
    QObject context_;
};

}  // namespace talkaround::app
