#include "app/gui/binding.hpp"

#include <QFile>

#include "app/api/attachments.hpp"
#include "app/gui/diagnostics.hpp"
#include "app/gui/folders.hpp"
#include "app/support/error.hpp"
#include "app/support/output_file.hpp"

namespace talkaround::app {

Binding::Binding(ui::AppModel& app, const State& state, const OpenHistory& history, Ask ask)
    : settings_(*app.settings()), model_(state), store_(history.store), ask_(std::move(ask)) {
    const auto on = [this](auto* sender, auto signal, auto action) {
        QObject::connect(sender, signal, &model_, std::move(action));
    };
    on(model_.radio, &ui::RadioModel::commanded, ask_);
    on(model_.crew, &ui::CrewModel::commanded, ask_);
    on(model_.alarms, &ui::AlarmModel::commanded, ask_);
    on(model_.history, &ui::HistoryModel::commanded, ask_);
    on(model_.radio, &ui::RadioModel::perilWanted, [this](bool peril) { ask_(request::SetPeril{peril}); });
    on(model_.alarms, &ui::AlarmModel::asideWanted,
       [this](const QString& member, bool aside) { ask_(request::PutAside{member.toStdString(), aside}); });
    on(model_.alarms, &ui::AlarmModel::silenceWanted, [this] { ask_(request::SilenceAlarm{}); });
    on(model_.sound, &ui::SoundModel::replayWanted, [this](int burst) { ask_(request::Replay{burst}); });
    on(model_.sound, &ui::SoundModel::testWanted, [this] { ask_(request::TestSound{}); });
    on(model_.history, &ui::HistoryModel::fileWanted, std::bind_front(&Binding::send_file, this));
    on(model_.history, &ui::HistoryModel::copyWanted, std::bind_front(&Binding::save_copy, this));
    on(&app, &ui::AppModel::handsetChanged, [this] { adjusted_.reset(); });

    model_.history->restore(QString::fromStdString(store_->owner()), history.loaded.entries, history.loaded.next_id);
    if (!history.loaded.complaint.empty()) {
        model_.health->complain(QString::fromStdString(history.loaded.complaint));
    }
    keep_history();
}

void Binding::keep_history() {
    using History = ui::HistoryModel;
    QObject::connect(model_.history, &History::written, &model_,
                     [this](const HistoryEntry& entry, const std::shared_ptr<const Bytes>& file) {
                         store_->put(entry, file);
                         flush();
                     });
    QObject::connect(model_.history, &History::dropped, &model_, [this](std::uint64_t id) {
        store_->drop(id);
        flush();
    });
    QObject::connect(model_.history, &History::erased, &model_, [this] {
        store_->erase();
        flush();
    });
}

void Binding::show(const Event& event) {
    model_.show(event);
    if (const auto* received = event.as<event::Received>()) {
        unstored_.insert(received->number);
        flush();
    }
}

void Binding::show(const RadioStatus& status) const {
    model_.health->showNeedForTiming(status.grid.prbs > 0);
    if (model_.diagnostics->watched) {
        model_.diagnostics->show(Diagnostics::of(status, *model_.health), status.grid);
    }
}

void Binding::show(const HandsetOutput& output) {
    for (const Event& event : output.events) {
        show(event);
    }
    for (const RadioStatus& status : output.statuses) {
        show(status);
    }
    if (output.state) {
        model_.show(*output.state);
    }
}

void Binding::attend(Instant now) {
    now_ = now;
    model_.showTime(now);
    adjust();
    if (now >= next_status_ - (model_.diagnostics->watched ? 800ms : 0ms)) {
        ask_(request::Status{});
        next_status_ = now + 1s;
    }
    if (now >= next_flush_) {
        flush();
    }
}

void Binding::adjust() {
    const request::Adjust wanted{settings_.volume, settings_.silent, settings_.clean_microphone};
    if (adjusted_ != wanted) {
        adjusted_ = wanted;
        ask_(wanted);
    }
}

void Binding::in_background(std::function<Worker::Sequel()> job) {
    worker_.run(std::move(job), [this](const QString& cause) { model_.health->pass(cause); });
}

void Binding::flush() {
    next_flush_ = never;
    worker_.run(
        [this, store = store_, written = unstored_]() -> Worker::Sequel {
            store->flush();
            return [this, written] {
                for (const int number : written) {
                    if (unstored_.erase(number) > 0) {
                        ask_(request::Stored{number});
                    }
                }
            };
        },
        [this](const QString& cause) {
            model_.health->complain(
                QCoreApplication::translate("Binding", "The history waits to be saved. %1").arg(cause));
            next_flush_ = now_ + 10s;
        });
}

void Binding::send_file(const QString& path, const std::optional<Audience>& audience) {
    in_background([this, file = path_of(path), audience] {
        auto content = file_to_send(file);
        if (!content) {
            throw InputError(file.filename(), 0, content.reason());
        }
        return [this, send = command::Send{audience, *content}] { ask_(send); };
    });
}

void Binding::save_copy(const HistoryEntry& entry) {
    in_background([this, store = store_, entry, folder = downloads_folder()] {
        const auto bytes = store->file_of(entry.id);
        if (!bytes) {
            throw InputError(entry.text, 0, "is missing from the history, or damaged");
        }
        const Path file = folder / stored_name({MessageContent::Kind::file, bytes, entry.text});
        make_folder(folder);
        replace_file(file, *bytes, owner_only);
        return [this, file] {
            model_.health->pass(QCoreApplication::translate("Binding", "Saved as %1").arg(name_of(file)));
        };
    });
}

void Binding::finish() {
    worker_.wait();
    store_->flush();
}

}  // namespace talkaround::app
