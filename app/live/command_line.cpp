#include "app/live/command_line.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <deque>
#include <stdexcept>

#include <fmt/core.h>

#include "app/api/attachments.hpp"
#include "app/support/error.hpp"
#include "app/support/suggestion.hpp"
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
    text,
    file,
    report,
    cancel_send,
    alert,
    cancel_alert,
    acknowledge,
    position,
    path,
    status,
    quit
};

constexpr auto verbs = word_list("press", "say", "release", "select", "call", "answer", "hang_up", "rotate", "revoke",
                                 "zeroise", "text", "file", "report", "cancel_send", "alert", "cancel_alert",
                                 "acknowledge", "position", "path", "status", "quit");

constexpr auto press_options = word_list("group", "to", "urgency", "broadcast");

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
        const char quote = split(text);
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
    // Gives the quote that is left open, or 0.
    char split(std::string_view text) {
        char quote = 0;
        bool in_word = false;
        for (std::size_t at = 0; at < text.size(); ++at) {
            const char next = text[at];
            if (quote == 0 && (next == ' ' || next == '\t' || next == '\r')) {
                in_word = false;
                continue;
            }
            if (!std::exchange(in_word, true)) {
                // A text must not lose its end unnoticed.
                if (next == '#' && (empty() || words_.front() != "text")) {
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
        return quote;
    }

    std::deque<std::string> words_;
};

command::Press read_press(Line& line, KnownNames names, Words options = press_options) {
    command::Press press;
    while (!line.empty()) {
        const std::string option = line.take("");
        const std::size_t equals = option.find('=');
        const std::string key = option.substr(0, equals);
        const std::string value = equals == std::string::npos ? "" : option.substr(equals + 1);
        if (equals == std::string::npos && options.size() < press_options.size()) {
            refuse(fmt::format("'{}' is one word too many; put a text or a name with spaces in quotes", option));
        }
        place_of(key, options, "option");
        if (key == "broadcast") {
            press.broadcast = value.empty() || place_of(value, word_list("false", "true"), "value") == 1;
        } else if (key == "urgency") {
            press.urgency = static_cast<Urgency>(place_of(value, words_for<Urgency>, "urgency"));
        } else if (press.audience) {
            refuse("there is one audience; give either group= or to=");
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

command::Send read_send(Verb verb, Line& line, KnownNames names) {
    const std::string word = line.take(verb == Verb::text ? "a text" : verb == Verb::file ? "a file" : "a status");
    const auto content =
        verb == Verb::text ? text_to_send(word)
        : verb == Verb::file
            ? file_to_send(word)
            : MessageContent::of(static_cast<WorkStatus>(place_of(word, words_for<WorkStatus>, "status")));
    if (!content) {
        refuse(verb == Verb::file ? fmt::format("cannot send '{}': {}", word, content.reason()) : content.reason());
    }
    return {read_press(line, names, std::span{press_options}.first(2)).audience, *content};
}

template <class Number>
Number read_number(Line& line, std::string_view what, Number least, Number most) {
    const std::string word = line.take(what);
    Number value{};
    const auto [end, error] =
        std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), word.data() + word.size(), value);
    if (error != std::errc{} || *end != '\0' || std::isnan(value) || value < least || value > most) {
        refuse(fmt::format("'{}' is not {}, from {} to {}", word, what, least, most));
    }
    return value;
}

command::ChoosePath read_path(Line& line, KnownNames names) {
    const auto scope =
        static_cast<WorkScope>(place_of(line.take("direct, network or both"), words_for<WorkScope>, "path"));
    if (!names.has_network && scope != WorkScope::direct) {
        refuse("this radio has no network; start it with --network");
    }
    return {scope};
}

std::variant<Request, Quit> read_command(Line& line, KnownNames names) {
    const auto member = [&] { return one_of(line.take("a member's name"), names.members, "member"); };
    const auto group = [&] { return one_of(line.take("a group's name"), names.groups, "group"); };
    switch (const auto verb = static_cast<Verb>(place_of(line.take(""), verbs, "command"))) {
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
        case Verb::text:
        case Verb::file:
        case Verb::report:
            return read_send(verb, line, names);
        case Verb::cancel_send:
            return command::CancelSend{read_number(line, "a message's number", 1, 1'000'000'000)};
        case Verb::alert:
            return command::RaiseAlert{};
        case Verb::cancel_alert:
            return command::CancelAlert{};
        case Verb::acknowledge:
            return command::AcknowledgeAlert{member()};
        case Verb::position: {
            const double latitude = read_number(line, "a latitude in degrees", -90.0, 90.0);
            return command::Locate{
                GeoPosition::at(latitude, read_number(line, "a longitude in degrees", -180.0, 180.0))};
        }
        case Verb::path:
            return read_path(line, names);
        case Verb::status:
            return request::Status{};
        case Verb::quit:
            break;
    }
    return Quit{};
}

}  // namespace

std::optional<std::variant<Request, Quit>> parse_command(std::string_view line, KnownNames names) {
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
