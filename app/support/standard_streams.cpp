#include "app/support/standard_streams.hpp"

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include "app/support/text.hpp"

namespace talkaround::app {

void survive_stream_faults() {
    for (const int signal : {SIGPIPE, SIGXFSZ, SIGTTIN}) {
        std::signal(signal, SIG_IGN);
    }
}

void Printer::print(const std::string& line, bool essential) {
    if (essential || waiting_.size() < most_waiting) {
        waiting_.append(line).push_back('\n');
    } else {
        ++dropped_;
    }
}

void Printer::flush(int patience_ms) {
    pollfd out{.fd = STDOUT_FILENO, .events = POLLOUT};
    // A talker may have nothing to print for a minute.
    if (poll(&out, 1, 0) > 0 && (out.revents & (POLLERR | POLLHUP)) != 0) {
        throw std::runtime_error("cannot write the events to standard output: it has been closed");
    }
    while (!waiting_.empty() && poll(&out, 1, patience_ms) > 0) {
        const ssize_t written = write(out.fd, waiting_.data(), std::min<std::size_t>(waiting_.size(), PIPE_BUF));
        if (written < 0 && errno != EAGAIN && errno != EINTR) {
            throw std::runtime_error(
                fmt::format("cannot write the events to standard output: {}", std::strerror(errno)));
        }
        waiting_.erase(0, std::max<ssize_t>(written, 0));
    }
}

void LineReader::wait() {
    constexpr int between_looks_ms = 10;
    const bool wanted = !ended_ && input_.find('\n') == std::string::npos;
    pollfd in{.fd = wanted ? STDIN_FILENO : -1, .events = POLLIN};
    if (poll(&in, 1, between_looks_ms) <= 0) {
        return;
    }
    std::array<char, 4096> bytes{};
    const ssize_t count = read(in.fd, bytes.data(), bytes.size());
    if (count > 0) {
        // Of a line that is too long, just enough is kept to know it by.
        input_.resize(std::min(input_.size(), longest_text_line + 1));
        input_.append(bytes.data(), count);
    } else if (count == 0 || (errno != EINTR && errno != EAGAIN)) {
        ended_ = true;
        input_ += '\n';
    }
}

std::optional<std::string> LineReader::next() {
    const std::size_t end = input_.find('\n');
    if (end == std::string::npos) {
        return std::nullopt;
    }
    std::string line = input_.substr(0, end);
    input_.erase(0, end + 1);
    ++number_;
    if (line.size() > longest_text_line) {
        throw std::runtime_error(fmt::format("the line is longer than {} bytes", longest_text_line));
    }
    return line;
}

}  // namespace talkaround::app
