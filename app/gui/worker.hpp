#pragma once

#include <QObject>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace talkaround::app {

/// Does what may block on a thread of its own, a job at a time, and brings the outcome back to the interface's. Jobs
/// and outcomes cross under a standard mutex, which ThreadSanitizer can follow, as it cannot Qt's.
class Worker : QObject {
public:
    /// What is left to do on the interface's thread.
    using Sequel = std::function<void()>;

    Worker();

    /// It waits for its jobs, and drops their sequels.
    ~Worker() override { wait(); }

    /// `failed` is told what the job, or its sequel, has thrown.
    void run(std::function<Sequel()> job, std::function<void(const QString&)> failed);

    void wait();

private:
    struct Task {
        std::function<Sequel()> job;
        std::function<void(const QString&)> failed;
        Sequel sequel;
    };

    void work(const std::stop_token& stop);
    void customEvent(QEvent* event) override;

    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Task> waiting_;  ///< The first is being done.
    std::deque<Task> done_;     ///< An event has been posted for each.
    std::jthread thread_;
};

}  // namespace talkaround::app
