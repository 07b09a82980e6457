#pragma once

#include <functional>
#include <memory>
#include <set>

#include "app/gui/worker.hpp"
#include "app/live/handset.hpp"
#include "app/live/history_store.hpp"
#include "ui/app_model.hpp"

namespace talkaround::app {

/// A history, loaded.
struct OpenHistory {
    /// It waits for the disk.
    OpenHistory(const Path& root, StorageKey key)
        : store(std::make_shared<HistoryStore>(root, std::move(key))), loaded(store->load()) {}

    std::shared_ptr<HistoryStore> store;
    HistoryStore::Loaded loaded;
};

/// Joins one radio to its screen and its history, on the interface's thread.
class Binding {
public:
    /// It must not wait.
    using Ask = std::function<void(Request)>;

    /// The app outlives it.
    Binding(ui::AppModel& app, const State& state, const OpenHistory& history, Ask ask);

    ui::HandsetModel& model() { return model_; }
    const std::shared_ptr<HistoryStore>& store() const { return store_; }

    void show(const Event& event);
    void show(const RadioStatus& status) const;
    void show(const HandsetOutput& output);

    /// Often, for as long as the user holds this radio.
    void attend(Instant now);

    /// Waits until the history is written. Throws InputError if it cannot be.
    void finish();

private:
    void adjust();
    void keep_history();
    void flush();
    void send_file(const QString& path, const std::optional<Audience>& audience);
    void export_record();
    void resume_command(const std::vector<HistoryEntry>& entries);
    void announce(const std::string& group);
    void save_copy(const HistoryEntry& entry);
    void in_background(std::function<Worker::Sequel()> job);

    ui::Settings& settings_;
    ui::HandsetModel model_;
    std::shared_ptr<HistoryStore> store_;
    Ask ask_;
    std::optional<request::Adjust> adjusted_;
    Instant next_status_;
    Instant now_;
    Instant next_flush_ = never;
    std::set<int> unstored_;  ///< Received messages that the history has not yet written.
    Worker worker_;
};

}  // namespace talkaround::app
