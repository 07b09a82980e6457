#include "app/api/live_requests.hpp"

#include <algorithm>
#include <charconv>
#include <deque>
#include <stdexcept>

#include <fmt/core.h>

#include "app/api/attachments.hpp"
#include "app/api/request_forms.hpp"
#include "app/support/error.hpp"
#include "app/support/suggestion.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::app {
namespace {

[[noreturn]] void refuse(const std::string& complaint) {
    throw std::runtime_error(printable(complaint));
}

class LiveContext final : public RequestContext {
public:
    explicit LiveContext(const State& state) : state_(state) {}

    std::string group(const Table& keys, std::string_view key) override {
        return one_of(keys, key, state_.crew->groups, &GroupOverview::name, "group");
    }

    std::string member(const Table& keys, std::string_view key) override {
        const auto name = [](const MemberOverview& one) -> const std::string& { return one.presence.member; };
        return one_of(keys, key, state_.crew->members, name, "member");
    }

    std::shared_ptr<const audio::Sound> sound(const Table& keys) override {
        auto sound = audio::read_sound(*keys.text("say"), FloorRules::longest_time_limit);
        if (!sound) {
            keys.fail("say", *keys.text("say") + ": " + sound.reason());
        }
        return std::make_shared<const audio::Sound>(std::move(*sound));
    }

    MessageContent file(const Table& keys) override {
        const auto content = file_to_send(*keys.text("file"));
        if (!content) {
            keys.fail("file", fmt::format("cannot send '{}': {}", *keys.text("file"), content.reason()));
        }
        return *content;
    }

    void check_path(const Table& keys, WorkScope scope) override {
        if (!state_.health.network && scope != WorkScope::direct) {
            keys.fail("path", "this radio has no network; start it with --network");
        }
    }

private:
    static std::string one_of(const Table& keys, std::string_view key, const auto& all, auto name_of,
                              std::string_view what) {
        std::vector<std::string_view> known(all.size());
        std::ranges::transform(all, known.begin(), std::identity{}, name_of);
        return std::string{known[*keys.choice(key, known, what)]};
    }

    const State& state_;
};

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

/// A headless command that is a request with its first word as one key.
struct Shorthand {
    std::string_view word;
    std::string_view request;
    std::string_view key;
};

constexpr std::array shorthands{Shorthand{"say", "press", "say"}, Shorthand{"text", "send", "text"},
                                Shorthand{"file", "send", "file"}, Shorthand{"report", "send", "status"}};

const KeyForm* find_key(const RequestForm& form, std::string_view key) {
    const auto found = std::ranges::find(form.keys, key, &KeyForm::key);
    return found == form.keys.end() ? nullptr : &*found;
}

template <class Number>
Json number_in(const std::string& word) {
    Number value{};
    const auto [end, error] =
        std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), word.data() + word.size(), value);
    return error == std::errc{} && *end == '\0' ? Json(value) : Json(printable(word));
}

// A word that is not of the key's type stays text, for the request's reader to refuse.
Json value_of(const KeyForm& key, const std::string& word) {
    switch (key.type) {
        case KeyForm::Type::text:
            return word;
        case KeyForm::Type::integer:
            return number_in<std::int64_t>(word);
        case KeyForm::Type::number:
            return number_in<double>(word);
        case KeyForm::Type::flag:
            return word.empty() || word == "true" || word == "false" ? Json(word != "false") : Json(printable(word));
        default:
            return printable(word);
    }
}

// KEY=VALUE, or a flag's bare key. The keys that are required, or a request's only one, may go by their places instead.
void read_keys(Line& line, const RequestForm& form, Json& keys) {
    for (auto unnamed = form.keys.begin(); !line.empty();) {
        const std::string word = line.take("");
        const std::size_t equals = word.find('=');
        const KeyForm* named = find_key(form, word.substr(0, equals));
        if (named != nullptr && (equals != std::string::npos || named->type == KeyForm::Type::flag)) {
            if (keys.contains(named->key) && named->type == KeyForm::Type::name && named->choices.empty()) {
                refuse(fmt::format("'{}' is given twice; there is one audience", named->key));
            }
            keys[named->key] = value_of(*named, equals == std::string::npos ? "" : word.substr(equals + 1));
        } else if (unnamed != form.keys.end() && (unnamed->required() || form.keys.size() == 1)) {
            keys[unnamed->key] = value_of(*unnamed, word);
            ++unnamed;
        } else if (equals != std::string::npos) {
            const std::string key = word.substr(0, equals);
            refuse(fmt::format("unknown option '{}'; {}", key, suggestion(key, form.key_names())));
        } else {
            refuse(fmt::format("'{}' is one word too many; put a text or a name with spaces in quotes", word));
        }
    }
}

[[noreturn]] void refuse_command(const std::string& word) {
    std::vector<std::string_view> known{"status", "quit"};
    std::ranges::copy(request_names(), std::back_inserter(known));
    std::ranges::transform(shorthands, std::back_inserter(known), &Shorthand::word);
    refuse(fmt::format("unknown command '{}'; {}", word, suggestion(word, known)));
}

}  // namespace

Request read_request(std::string_view name, const Json& keys, const State& state) {
    const RequestForm* form = find_request_form(name);
    if (form == nullptr) {
        refuse(fmt::format("unknown request '{}'; {}", name, suggestion(name, request_names())));
    }
    try {
        const Table table = Table::of(keys, fmt::format("'{}'", name));
        table.allow(form->key_names());
        LiveContext context(state);
        return form->read(table, context);
    } catch (const InputError& error) {
        refuse(error.complaint());
    }
}

std::optional<std::variant<Request, Quit>> parse_command(std::string_view line, const State& state) {
    constexpr std::string_view byte_order_mark = "\uFEFF";
    Line words(line.substr(line.starts_with(byte_order_mark) ? byte_order_mark.size() : 0));
    if (words.empty()) {
        return std::nullopt;
    }
    const std::string verb = words.take("");
    Json keys = Json::object();
    if (verb == "status" || verb == "quit") {
        read_keys(words, {}, keys);
        return verb == "quit" ? std::variant<Request, Quit>{Quit{}} : Request{request::Status{}};
    }
    const auto* shorthand = std::ranges::find(shorthands, verb, &Shorthand::word);
    const RequestForm* form = find_request_form(shorthand != shorthands.end() ? shorthand->request : verb);
    if (form == nullptr) {
        refuse_command(verb);
    }
    if (shorthand != shorthands.end()) {
        const std::string what = verb == "say" ? "a sound file" : fmt::format("a {}", shorthand->key);
        keys[shorthand->key] = value_of(*find_key(*form, shorthand->key), words.take(what));
    }
    read_keys(words, *form, keys);
    // The first release took a private call that was marked as a broadcast, and a script may rely on that.
    const bool private_broadcast =
        keys.contains("to") && form->name == "press" && keys.value("broadcast", Json{}) == true;
    if (private_broadcast) {
        keys.erase("broadcast");
    }
    Request request = read_request(form->name, keys, state);
    if (auto* say = std::get_if<request::Say>(&request); say != nullptr && verb == "say") {
        say->holds = false;
    }
    return request;
}

}  // namespace talkaround::app
