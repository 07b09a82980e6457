#pragma once

#include <QObject>
#include <QThreadPool>
#include <exception>
#include <functional>
#include <utility>

namespace talkaround::app {

/// Does what may block on a thread of its own, a job at a time, and brings the outcome back to the interface's.
class Worker {
public:
    /// What is left to do on the interface's thread.
    using Sequel = std::function<void()>;

    Worker() { pool_.setMaxThreadCount(1); }

    /// It waits for its jobs, and drops their sequels.
    ~Worker() { wait(); }

    /// `failed` is told what the job, or its sequel, has thrown.
    void run(std::function<Sequel()> job, std::function<void(const QString&)> failed) {
        pool_.start([this, job = std::move(job), failed = std::move(failed)]() mutable {
            Sequel sequel;
            try {
                sequel = std::exchange(job, {})();
            } catch (const std::exception&) {
                sequel = [error = std::current_exception()] { std::rethrow_exception(error); };
            }
            QMetaObject::invokeMethod(&home_, [sequel = std::move(sequel), failed = std::move(failed)] {
                try {
                    if (sequel) {
                        sequel();
                    }
                } catch (const std::exception& error) {
                    failed(QString::fromUtf8(error.what()));
                }
            });
        });
    }

    void wait() { pool_.waitForDone(); }

private:
    QObject home_;
    QThreadPool pool_;
};

}  // namespace talkaround::app
