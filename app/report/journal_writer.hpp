#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "app/report/entry.hpp"
#include "app/support/files.hpp"

namespace talkaround::app {

/// Writes a journal on a thread of its own, through to the disk four times a second.
class JournalWriter {
public:
    /// It never replaces a file. `most_unwritten` is in bytes, for a disk that is full. Throws InputError.
    JournalWriter(Path file, const std::string& heading, std::size_t most_unwritten = 100'000'000);
    ~JournalWriter();

    /// It does not wait for the disk.
    void write(const std::vector<Entry>& entries);

    /// Why writing fails just now. What is not written yet is kept, up to a limit, and tried again.
    std::optional<std::string> failure() const;

    /// Writes the rest, or leaves a failure(), as it does if anything was lost on the way.
    void close();

private:
    void flush();

    Path file_;
    std::size_t most_unwritten_;
    FileDescriptor descriptor_;
    std::string unwritten_;  ///< The thread's own.
    mutable std::mutex mutex_;
    std::vector<Entry> waiting_;
    std::optional<std::string> failure_;
    std::atomic<bool> lost_ = false;
    std::jthread thread_;
};

}  // namespace talkaround::app
