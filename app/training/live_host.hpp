#pragma once

#include <atomic>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>

#include "app/live/sound_path.hpp"
#include "app/report/journal_writer.hpp"
#include "app/training/host_news.hpp"

namespace talkaround::app {

class Host;

/// An exercise in real time, on a thread of its own, written to disk as it goes. Only making it and finish() wait.
class LiveHost {
public:
    /// Throws std::runtime_error.
    LiveHost(const HostPlan& plan, const Path& folder, std::unique_ptr<SoundPath> sound);
    ~LiveHost();

    void give(Order order);
    std::vector<Entry> take_entries();
    HostStatus status() const;

    /// It has reached its end, or stopped on an error.
    bool ended() const { return ended_; }

    /// Ends it, and writes the rest. Throws what stopped it, or why the record is not whole; there are entries to take
    /// even then.
    void finish();

private:
    void run(const std::stop_token& stop);
    void pass_on(bool with_status);

    std::unique_ptr<SoundPath> sound_;
    std::unique_ptr<Host> host_;
    JournalWriter journal_;
    std::int64_t local_time_ = 0;
    mutable std::mutex mutex_;  ///< Held only to hand things over.
    std::vector<Order> orders_;
    std::vector<Entry> entries_;
    HostStatus status_;
    std::atomic<bool> ended_ = false;
    std::exception_ptr error_;  ///< The thread's until it has been joined.
    std::jthread thread_;
};

/// A path in `parent` that does not exist yet, named for the time and the exercise.
Path fresh_path(const Path& parent, const std::string& exercise, const std::string& ending = {});

}  // namespace talkaround::app
