#include "app/gui/worker.hpp"

#include <QCoreApplication>
#include <exception>
#include <utility>

namespace talkaround::app {

Worker::Worker() : thread_([this](const std::stop_token& stop) { work(stop); }) {}

void Worker::run(std::function<Sequel()> job, std::function<void(const QString&)> failed) {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back({.job = std::move(job), .failed = std::move(failed)});
    changed_.notify_all();
}

void Worker::wait() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return waiting_.empty(); });
}

void Worker::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [this] { return !waiting_.empty(); })) {
        Task task = std::move(waiting_.front());
        lock.unlock();
        try {
            task.sequel = std::exchange(task.job, {})();
        } catch (const std::exception&) {
            task.sequel = [error = std::current_exception()] { std::rethrow_exception(error); };
        }
        lock.lock();
        waiting_.pop_front();
        done_.push_back(std::move(task));
        QCoreApplication::postEvent(this, new QEvent(QEvent::User));
        changed_.notify_all();
    }
}

// A sequel may destroy this worker.
void Worker::customEvent(QEvent* /*event*/) {
    std::unique_lock lock(mutex_);
    const Task task = std::move(done_.front());
    done_.pop_front();
    lock.unlock();
    try {
        if (task.sequel) {
            task.sequel();
        }
    } catch (const std::exception& error) {
        task.failed(QString::fromUtf8(error.what()));
    }
}

}  // namespace talkaround::app
