#pragma once

#include <cstdint>
#include <optional>
#include <string>

// For the commands that are driven by lines of text and answer in lines of JSON.

namespace talkaround::app {

/// A closed pipe or a full disk is then an error, which releases the floor on its way out. Started in the background
/// of a shell, the program finds its input ended rather than being stopped in mid-burst.
void survive_stream_faults();

/// Standard output that never makes us wait, since a reader who has stopped must not hold up a release.
class Printer {
public:
    static constexpr std::size_t most_waiting = 1'000'000;  ///< Bytes.
    static constexpr int last_chance_ms = 1000;

    /// A line is dropped if too much is waiting, unless it is `essential`.
    void print(const std::string& line, bool essential = false);

    /// All that was printed has been written.
    bool idle() const { return waiting_.empty(); }

    /// Throws std::runtime_error.
    void flush(int patience_ms);

    std::uint64_t dropped() const { return dropped_; }

private:
    std::string waiting_;
    std::uint64_t dropped_ = 0;
};

/// Standard input, a line at a time.
class LineReader {
public:
    /// For 10 ms at most. A script that writes faster than its lines are taken is made to wait, so that none is lost.
    void wait();

    /// Throws std::runtime_error for a line that is too long, and goes on after it.
    std::optional<std::string> next();

    /// Of the last line, from 1.
    int number() const { return number_; }
    bool exhausted() const { return ended_ && input_.empty(); }

private:
    std::string input_;
    bool ended_ = false;
    int number_ = 0;
};

}  // namespace talkaround::app
