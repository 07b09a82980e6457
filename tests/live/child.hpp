#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace talkaround::rig {

using Words = std::vector<std::string>;
using Environment = std::map<std::string, std::string>;

/// The deadline only ends a failing test; it is far beyond what a busy machine needs.
inline bool eventually(const std::function<bool()>& condition,
                       std::chrono::seconds patience = std::chrono::seconds{60}) {
    const auto deadline = std::chrono::steady_clock::now() + patience;
    while (!condition()) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(std::chrono::milliseconds{5});
    }
    return true;
}

/// A process on two pipes, which outlives neither this nor the thread that made it.
class Child {
public:
    explicit Child(Words command, const Environment& environment = {}) {
        std::signal(SIGPIPE, SIG_IGN);
        Words settings{"env", "--default-signal"};
        for (const auto& [name, value] : environment) {
            settings.emplace_back(name).append("=").append(value);
        }
        command.insert(command.begin(), settings.begin(), settings.end());
        std::vector<char*> arguments(command.size() + 1);
        std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
        std::array<int, 2> in{};
        std::array<int, 2> out{};
        if (pipe2(in.data(), O_CLOEXEC) != 0 || pipe2(out.data(), O_CLOEXEC) != 0 || (id_ = fork()) < 0) {  // NOLINT
            throw std::system_error(errno, std::generic_category(), "cannot start a process");
        }
        if (id_ == 0) {
            prctl(PR_SET_PDEATHSIG, SIGKILL);
            dup2(in[0], STDIN_FILENO);
            dup2(out[1], STDOUT_FILENO);
            execvp(arguments[0], arguments.data());
            _exit(127);
        }
        close(in[0]);
        close(out[1]);
        input_ = in[1];
        output_ = out[0];
        fcntl(output_, F_SETFL, O_NONBLOCK);
    }

    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    ~Child() {
        if (running()) {
            signal(SIGKILL);
            waitpid(id_, nullptr, 0);
        }
        close_input();
        close_output();
    }

    pid_t id() const { return id_; }

    void signal(int number) {
        if (running()) {
            kill(id_, number);
        }
    }

    bool running() {
        if (int status = 0; !status_ && waitpid(id_, &status, WNOHANG) == id_) {
            status_ = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
        }
        return !status_;
    }

    /// Its exit status, or minus its signal; none if it does not end.
    std::optional<int> wait() {
        eventually([this] {
            output();
            return !running();
        });
        return status_;
    }

    bool write(const std::string& text) const { return ::write(input_, text.data(), text.size()) == std::ssize(text); }

    /// All that it has printed so far.
    const std::string& output() {
        std::array<char, 4096> bytes{};
        for (ssize_t count = 0; (count = read(output_, bytes.data(), bytes.size())) > 0;) {
            printed_.append(bytes.data(), count);
        }
        return printed_;
    }

    void close_input() { close(std::exchange(input_, -1)); }
    void close_output() { close(std::exchange(output_, -1)); }

private:
    pid_t id_ = 0;
    int input_ = -1;
    int output_ = -1;
    std::string printed_;
    std::optional<int> status_;
};

}  // namespace talkaround::rig
