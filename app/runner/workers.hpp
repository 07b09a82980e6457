#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

#include "app/runner/run.hpp"

namespace talkaround::app {

/// Plays numbered runs on several threads, and hands the results out in the order of their numbers.
class Workers {
public:
    /// `plan` is called from any of the threads.
    Workers(std::size_t runs, std::size_t jobs, std::function<Run(std::size_t)> plan);

    /// Abandons the runs that are under way.
    ~Workers();

    /// The next result, if it is ready within `patience`. Throws what any run has thrown.
    std::optional<RunResult> take(std::chrono::milliseconds patience);

    /// Virtual time, over all runs.
    Duration played() const { return Duration{played_.load()}; }

private:
    void work();
    std::optional<std::size_t> claim();
    void stop();

    const std::size_t runs_;
    const std::size_t most_ahead_;  ///< Bounds the results that wait behind a slow run.
    const std::function<Run(std::size_t)> plan_;
    std::atomic<Duration::rep> played_ = 0;
    std::atomic<bool> stopping_ = false;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::size_t claimed_ = 0;
    std::size_t taken_ = 0;
    std::map<std::size_t, RunResult> ready_;
    std::exception_ptr error_;

    std::vector<std::jthread> threads_;  ///< Last, so that they are joined first.
};

}  // namespace talkaround::app
