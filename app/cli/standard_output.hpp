#pragma once

#include <atomic>
#include <streambuf>
#include <string>

namespace talkaround::app {

/// While this lives, a write to std::cout that fails leaves its cause here, where a stream would keep only that it
/// failed. A closed pipe or a limit on file size is then an error of the write, not the end of the program.
class StandardOutput final : private std::streambuf {
public:
    /// Before any file is opened.
    StandardOutput();
    StandardOutput(const StandardOutput&) = delete;
    StandardOutput& operator=(const StandardOutput&) = delete;
    ~StandardOutput() override;

    /// Flushes, and gives the errno of the first write that failed, or 0.
    int failure();

    /// Flushes, and throws std::system_error with the complaint and the cause if anything was lost.
    void require_written(const std::string& complaint);

private:
    std::streamsize xsputn(const char* text, std::streamsize count) override;
    int_type overflow(int_type letter) override;
    int sync() override;
    void note_failure();

    std::atomic<int> cause_ = 0;  ///< Any thread that writes to std::cerr flushes std::cout.
    std::streambuf* target_;
};

}  // namespace talkaround::app
