#include "app/runner/workers.hpp"

#include <algorithm>

namespace talkaround::app {

Workers::Workers(std::size_t runs, std::size_t jobs, std::function<Run(std::size_t)> plan)
    : runs_(runs), most_ahead_(32 * jobs), plan_(std::move(plan)) {
    try {
        while (threads_.size() < std::min(jobs, runs)) {
            threads_.emplace_back([this] { work(); });
        }
    } catch (const std::system_error& error) {
        stop();
        throw std::system_error(error.code(), "cannot start that many threads; lower --jobs");
    }
}

Workers::~Workers() {
    stop();
}

void Workers::stop() {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
    changed_.notify_all();
}

std::optional<std::size_t> Workers::claim() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return stopping_ || claimed_ < taken_ + most_ahead_; });
    return stopping_ || claimed_ == runs_ ? std::nullopt : std::optional{claimed_++};
}

void Workers::work() {
    const OnProgress on_progress = [this](Duration more) {
        played_ += more.count();
        if (stopping_) {
            throw std::runtime_error("the run was abandoned");
        }
    };
    try {
        while (const auto number = claim()) {
            RunResult result = play(plan_(*number), on_progress);
            const std::scoped_lock lock(mutex_);
            ready_.emplace(*number, std::move(result));
            changed_.notify_all();
        }
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        if (!error_) {
            error_ = std::current_exception();
        }
        changed_.notify_all();
    }
}

std::optional<RunResult> Workers::take(std::chrono::milliseconds patience) {
    std::unique_lock lock(mutex_);
    if (!changed_.wait_for(lock, patience, [&] { return error_ || ready_.contains(taken_); })) {
        return std::nullopt;
    }
    if (error_) {
        std::rethrow_exception(error_);
    }
    changed_.notify_all();
    return std::move(ready_.extract(taken_++).mapped());
}

}  // namespace talkaround::app
