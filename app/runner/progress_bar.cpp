#include "app/runner/progress_bar.hpp"

#include <string>
#include <utility>

#include <fmt/core.h>

namespace talkaround::app {
namespace {

constexpr std::string_view erase_line = "\r\x1B[K";
constexpr std::size_t bar_width = 30;

}  // namespace

void ProgressBar::draw(double share, std::size_t finished_runs) {
    if (terminal_ == nullptr) {
        return;
    }
    const std::string bar(static_cast<std::size_t>(share * bar_width), '#');
    *terminal_ << erase_line
               << fmt::format("[{:{}}] {:3.0f}%  {}/{} runs", bar, bar_width, 100 * share, finished_runs, runs_);
    // A guess from less than a second would only jump about.
    if (const double spent = std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
        spent >= 1 && share > 0) {
        const auto left = static_cast<long>(spent * (1 - share) / share);
        *terminal_ << fmt::format("  {}:{:02} left", left / 60, left % 60);
    }
    terminal_->flush();
    shown_ = true;
}

void ProgressBar::clear() {
    if (std::exchange(shown_, false)) {
        *terminal_ << erase_line << std::flush;
    }
}

}  // namespace talkaround::app
