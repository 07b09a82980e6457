#pragma once

#include <chrono>
#include <cstddef>
#include <ostream>

namespace talkaround::app {

/// One line of a terminal, drawn again and again. It leaves nothing behind.
class ProgressBar {
public:
    /// With no terminal it does nothing.
    ProgressBar(std::ostream* terminal, std::size_t runs) : terminal_(terminal), runs_(runs) {}
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() { clear(); }

    /// `share` of the work, from 0 to 1, is done.
    void draw(double share, std::size_t finished_runs);

    /// Before anything else is printed.
    void clear();

private:
    std::ostream* terminal_;
    std::size_t runs_;
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
    bool shown_ = false;
};

}  // namespace talkaround::app
