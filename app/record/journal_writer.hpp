#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "app/fleet/files.hpp"
#include "app/record/entry.hpp"

namespace talkaround::app {

/// Writes a journal on a thread of its own, through to the disk four times a second.
class JournalWriter {
public:
    /// It never replaces a file. Throws InputError.
    JournalWriter(Path file, const std::string& heading);
    ~JournalWriter();

    /// It does not wait for the disk.
    void write(const std::vector<Entry>& entries);

    /// Why writing fails just now. What is not written yet is kept, up to a limit, and tried again.
    std::optional<std::string> failure() const;

    /// Writes the rest, or leaves a failure().
    void close();

private:
    void flush();

    Path file_;
    Descriptor descriptor_;
    std::string unwritten_;  ///< The thread's own.
    mutable std::mutex mutex_;
    std::vector<Entry> waiting_;
    std::optional<std::string> failure_;
    std::jthread thread_;
};

}  // namespace talkaround::app
