#include "app/live/command_line.hpp"

#include <algorithm>
#include <deque>
#include <stdexcept>

#include <fmt/core.h>

#include "app/input/error.hpp"
#include "app/input/suggestion.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::app {
namespace {

enum class Verb : std::uint8_t {
    press,
    say,
    release,
    select,
    call,
    answer,
    hang_up,
    rotate,
    revoke,
    zeroise,
    status,
    quit
};

constexpr auto verbs = word_list("press", "say", "release", "select", "call", "answer", "hang_up", "rotate", "revoke",
                                 "zeroise", "status", "quit");

[[noreturn]] void refuse(const std::string& complaint) {
    throw std::runtime_error(printable(complaint));
}

std::size_t place_of(std::string_view word, Words known, std::string_view what) {
    const auto found = std::ranges::find(known, word);
    if (found == known.end()) {
        refuse(fmt::format("unknown {} '{}'; {}", what, word, suggestion(word, known)));
    }
    return found - known.begin();
}

std::string one_of(const std::string& name, std::span<const std::string> known, std::string_view what) {
    return known[place_of(composed(printable(name)), std::vector<std::string_view>(known.begin(), known.end()), what)];
}

/// A line's words, as a shell splits them: quotes keep spaces, and a backslash keeps the next character.
class Line {
public:
    explicit Line(std::string_view text) {
        char quote = 0;
        bool in_word = false;
        for (std::size_t at = 0; at < text.size(); ++at) {
            const char next = text[at];
            if (quote == 0 && (next == ' ' || next == '\t' || next == '\r')) {
                in_word = false;
                continue;
            }
            if (!std::exchange(in_word, true)) {
                if (next == '#') {
                    break;
                }
                words_.emplace_back();
            }
            if (next == quote || (quote == 0 && (next == '"' || next == '\''))) {
                quote = next == quote ? '\0' : next;
            } else {
                words_.back() += next == '\\' && quote != '\'' && at + 1 < text.size() ? text[++at] : next;
            }
        }
        // Whatever follows, a release counts.
        if (!empty() && words_.front() == "release") {
            words_.resize(1);
        } else if (quote != 0) {
            refuse(fmt::format("the quote {} is not closed", quote));
        }
    }

    bool empty() const { return words_.empty(); }

    std::string take(std::string_view what) {
        if (empty()) {
            refuse(fmt::format("the command needs {}", what));
        }
        std::string word = std::move(words_.front());
        words_.pop_front();
        return word;
    }

private:
    std::deque<std::string> words_;
};

command::Press read_press(Line& line, KnownNames names) {
    command::Press press;
    while (!line.empty()) {
        const std::string option = line.take("");
        const std::size_t equals = option.find('=');
        const std::string key = option.substr(0, equals);
        const std::string value = equals == std::string::npos ? "" : option.substr(equals + 1);
        place_of(key, word_list("group", "to", "urgency", "broadcast"), "option");
        if (key == "broadcast") {
            press.broadcast = value.empty() || place_of(value, word_list("false", "true"), "value") == 1;
        } else if (key == "urgency") {
            press.urgency = static_cast<Urgency>(place_of(value, words_for<Urgency>, "urgency"));
        } else if (press.audience) {
            refuse("a press has one audience; give either group= or to=");
        } else {
            press.audience = key == "to" ? Audience{Audience::Kind::peer, one_of(value, names.members, "member")}
                                         : Audience{Audience::Kind::group, one_of(value, names.groups, "group")};
        }
    }
    return press;
}

request::Say read_say(Line& line, KnownNames names) {
    const std::filesystem::path file = line.take("a sound file");
    const command::Press press = read_press(line, names);
    auto sound = audio::read_sound(file, FloorRules::longest_time_limit);
    if (!sound) {
        throw InputError(file, 0, sound.reason());
    }
    return {press, std::make_shared<const audio::Sound>(std::move(*sound))};
}

std::variant<RadioRequest, Quit> read_command(Line& line, KnownNames names) {
    const auto member = [&] { return one_of(line.take("a member's name"), names.members, "member"); };
    const auto group = [&] { return one_of(line.take("a group's name"), names.groups, "group"); };
    switch (static_cast<Verb>(place_of(line.take(""), verbs, "command"))) {
        case Verb::press:
            return read_press(line, names);
        case Verb::say:
            return read_say(line, names);
        case Verb::release:
            return command::Release{};
        case Verb::select:
            return command::Select{group()};
        case Verb::call:
            return command::Call{member()};
        case Verb::answer:
            return command::Answer{};
        case Verb::hang_up:
            return command::HangUp{};
        case Verb::rotate:
            return command::Rotate{line.empty() ? std::nullopt : std::optional{group()}};
        case Verb::revoke:
            return command::Revoke{member()};
        case Verb::zeroise:
            return command::Zeroise{};
        case Verb::status:
            return request::Status{};
        case Verb::quit:
            break;
    }
    return Quit{};
}

}  // namespace

std::optional<std::variant<RadioRequest, Quit>> parse_command(std::string_view line, KnownNames names) {
    constexpr std::string_view byte_order_mark = "\uFEFF";
    Line words(line.substr(line.starts_with(byte_order_mark) ? byte_order_mark.size() : 0));
    if (words.empty()) {
        return std::nullopt;
    }
    auto command = read_command(words, names);
    if (!words.empty()) {
        refuse(fmt::format("'{}' is one word too many; put a name with spaces in quotes", words.take("")));
    }
    return command;
}

}  // namespace talkaround::app
