#include "app/live/headless.hpp"

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include "app/counters_json.hpp"
#include "app/event_fields.hpp"
#include "app/input/text.hpp"
#include "app/live/command_line.hpp"
#include "app/live/recorder.hpp"

namespace talkaround::app {
namespace {

constexpr int between_looks_ms = 10;
constexpr int last_chance_ms = 1000;

/// Standard output that never makes us wait, since a reader who has stopped must not hold up a release.
class Printer {
public:
    static constexpr std::size_t most_waiting = 1'000'000;  ///< Bytes.

    void print(const std::string& line) {
        if (waiting_.size() < most_waiting) {
            waiting_.append(line).push_back('\n');
        } else {
            ++dropped_;
        }
    }

    void flush(int patience_ms) {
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

    std::uint64_t dropped() const { return dropped_; }

private:
    std::string waiting_;
    std::uint64_t dropped_ = 0;
};

Json json_of(const audio::PortStatus& port) {
    return {{"state", word_for(state_of(port))},
            {"device", port.device},
            {"gaps", port.gaps},
            {"dropped_ms", port.dropped / 1ms}};
}

Json json_of(const std::vector<MemberOverview>& members) {
    Json list = Json::array();
    for (const MemberOverview& member : members) {
        if (!member.heard) {
            continue;
        }
        Json& entry = list.emplace_back();
        for (const EventField& field : own_fields(member.presence)) {
            std::visit([&](const auto& value) { entry[std::string{field.key}] = value; }, field.value);
        }
    }
    return list;
}

class Console {
public:
    explicit Console(RadioCall& call) : radio_(call), recorder_(call, radio_) {}

    void run() {
        while (!radio_.ended()) {
            read_input();
            obey();
            report();
            printer_.flush(0);
        }
        recorder_.close();
        report();
        printer_.flush(last_chance_ms);
        radio_.finish();
    }

private:
    void read_input() {
        // A script that writes faster than the radio can act is made to wait, so that no command is lost.
        const bool wanted = !input_ended_ && input_.find('\n') == std::string::npos;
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
            input_ended_ = true;
            input_ += '\n';
        }
    }

    void obey() {
        for (std::size_t end = 0; radio_.can_be_asked() && (end = input_.find('\n')) != std::string::npos;) {
            ++line_;
            try {
                obey(std::string_view{input_}.substr(0, end));
            } catch (const std::runtime_error& error) {
                print(radio_.now(), "command_refused", {{"line", line_}, {"detail", error.what()}});
            }
            input_.erase(0, end + 1);
        }
        // Whoever held the button can no longer let go of it. A relay box, which has no input, goes on.
        if (input_ended_ && input_.empty() && std::exchange(pressed_, false)) {
            radio_.ask(command::Release{});
        }
    }

    void obey(std::string_view line) {
        if (line.size() > longest_text_line) {
            throw std::runtime_error(fmt::format("the line is longer than {} bytes", longest_text_line));
        }
        auto parsed = parse_command(line, {radio_.groups(), radio_.members(), radio_.has_network()});
        if (auto* request = parsed ? std::get_if<RadioRequest>(&*parsed) : nullptr) {
            if (const auto* command = std::get_if<Command>(request)) {
                pressed_ = std::holds_alternative<command::Press>(*command) ||
                           (pressed_ && !std::holds_alternative<command::Release>(*command));
            }
            radio_.ask(std::move(*request));
        } else if (parsed) {
            radio_.leave();
        }
    }

    void report() {
        recorder_.catch_up();
        while (const auto event = radio_.next_event()) {
            printer_.print(to_json(*event));
        }
        while (const auto status = radio_.next_status()) {
            Json medium{{"state", word_for(status->medium.state)}, {"detail", status->medium.detail}};
            for (const auto [key, value] : status->figures) {
                medium[std::string{key}] = value;
            }
            const LinkTiming& timing = status->timing;
            print(status->at, "status",
                  {{"medium", medium},
                   {"link",
                    {{"latency_ms", to_milliseconds(timing.latency)},
                     {"jitter_ms", to_milliseconds(timing.jitter)},
                     {"loss_percent", timing.loss_percent}}},
                   {"counters", counters_json(status->counters)},
                   {"microphone", json_of(status->microphone)},
                   {"speaker", json_of(status->speaker)},
                   {"events_dropped", radio_.dropped_events() + printer_.dropped()},
                   {"keys_locked", Secret::all_locked()},
                   {"network", status->network ? Json{{"state", word_for(status->network->state)},
                                                      {"detail", status->network->detail}}
                                               : Json{}},
                   {"members", json_of(status->overview.members)}});
        }
    }

    void print(Instant at, std::string_view name, const Json& fields) {
        Json line{{"t_ms", to_milliseconds(at)}, {"unit", radio_.name()}, {"event", name}};
        line.update(fields);
        printer_.print(text_of(line, -1));
    }

    LiveRadio radio_;
    Recorder recorder_;
    Printer printer_;
    std::string input_;
    bool input_ended_ = false;
    bool pressed_ = false;
    int line_ = 0;
};

}  // namespace

void run_headless(RadioCall& call) {
    // A closed pipe or a full disk is then an error, which releases the floor on its way out.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    // Started in the background of a shell, it finds its input ended rather than being stopped in mid-burst.
    std::signal(SIGTTIN, SIG_IGN);
    Console(call).run();
}

}  // namespace talkaround::app
