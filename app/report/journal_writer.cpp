#include "app/report/journal_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include "app/report/journal.hpp"
#include "app/support/error.hpp"

namespace talkaround::app {
namespace {

constexpr auto between_flushes = 250ms;

// For a disk that hangs.
constexpr std::size_t most_waiting_entries = 500'000;

}  // namespace

JournalWriter::JournalWriter(Path file, const std::string& heading, std::size_t most_unwritten)
    : file_(std::move(file)), most_unwritten_(most_unwritten), unwritten_(heading + '\n') {
    require_absent(file_, "the record of an exercise is never replaced, so choose another folder");
    descriptor_ = open_file(file_, O_WRONLY | O_CREAT | O_EXCL);
    flush();
    if (failure_) {
        remove_file(file_);
        throw std::runtime_error(*failure_);
    }
    sync_folder_of(file_);
    thread_ = std::jthread([this](const std::stop_token& stop) {
        std::mutex idle;
        std::condition_variable_any stopped;
        for (std::unique_lock lock(idle); !stop.stop_requested(); flush()) {
            stopped.wait_for(lock, stop, between_flushes, [] { return false; });
        }
    });
}

JournalWriter::~JournalWriter() {
    close();
}

void JournalWriter::write(const std::vector<Entry>& entries) {
    const std::scoped_lock lock(mutex_);
    if (waiting_.size() < most_waiting_entries) {
        waiting_.insert(waiting_.end(), entries.begin(), entries.end());
    } else {
        failure_ = file_.string() + ": the disk does not answer";
        lost_ = true;
    }
}

std::optional<std::string> JournalWriter::failure() const {
    const std::scoped_lock lock(mutex_);
    return failure_;
}

void JournalWriter::close() {
    if (thread_.joinable()) {
        thread_.request_stop();
        thread_.join();
        flush();
        const std::scoped_lock lock(mutex_);
        if (lost_ && !failure_) {
            failure_ = file_.string() + ": the disk failed for a time, so a part of the record may be missing";
        }
    }
}

void JournalWriter::flush() {
    std::unique_lock lock(mutex_);
    std::vector<Entry> entries = std::exchange(waiting_, {});
    lock.unlock();
    for (Entry& entry : entries) {
        if (unwritten_.size() < most_unwritten_) {
            unwritten_.append(journal_line(std::move(entry))).push_back('\n');
        } else {
            lost_ = true;
        }
    }
    std::optional<std::string> failure;
    try {
        while (!unwritten_.empty()) {
            const ssize_t count = ::write(descriptor_.number(), unwritten_.data(), unwritten_.size());
            unwritten_.erase(0, std::max<ssize_t>(count, 0));
            if (count < 0 ? errno != EINTR : unwritten_.empty() && fdatasync(descriptor_.number()) != 0) {
                fail_on(file_, "written");
            }
        }
    } catch (const InputError& error) {
        failure = error.what();
        // What the system took and then could not put on the disk cannot be tried again.
        if (unwritten_.empty()) {
            lost_ = true;
        }
    }
    lock.lock();
    failure_ = std::move(failure);
}

}  // namespace talkaround::app
