#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "app/attachments.hpp"
#include "app/scenario/sections.hpp"
#include "audio/sound_file.hpp"

namespace talkaround::app {
namespace {

enum class Verb : std::uint8_t {
    talk,
    press,
    release,
    power_off,
    power_on,
    move,
    block,
    unblock,
    select,
    call,
    answer,
    hang_up,
    gnss_off,
    gnss_on,
    send,
    revoke,
    rotate,
    zeroise,
    cancel_send,
    alert,
    cancel_alert,
    acknowledge,
    path,
    network_off,
    network_on,
};

constexpr auto verbs =
    word_list("talk", "press", "release", "power_off", "power_on", "move", "block", "unblock", "select", "call",
              "answer", "hang_up", "gnss_off", "gnss_on", "send", "revoke", "rotate", "zeroise", "cancel_send", "alert",
              "cancel_alert", "acknowledge", "path", "network_off", "network_on");

// In double quotes, a Windows path's \r and \t have become control characters.
std::string_view advice_on(const std::string& path) {
    return path.find_first_of("\\\b\f\n\r\t") != std::string::npos ? "; write paths with forward slashes" : "";
}

class StepReader {
public:
    explicit StepReader(const Scenario& scenario) : scenario_(scenario), units_(names_of(scenario.units)) {
        for (const std::string_view unit : units_) {
            places_.emplace(unit, places_.size());
        }
    }

    void read(const Table& table);

    /// In order of time, checked against each other.
    std::vector<Step> finish();

private:
    struct Entry {
        Step step;
        Table table;
        bool implied = false;  ///< The release that ends a `talk`.
    };

    static void allow_keys(const Table& table, Verb verb);
    Action read_action(const Table& table, Verb verb, std::size_t unit);
    action::Operate read_press(const Table& table, std::size_t unit);
    std::optional<Audience> read_audience(const Table& table, std::size_t unit) const;
    MessageContent read_content(const Table& table);
    std::size_t read_unit(const Table& table, std::string_view key) const;
    std::size_t read_other(const Table& table, std::string_view key, std::size_t unit) const;
    std::string read_own_group(const Table& table, std::size_t unit) const;
    std::shared_ptr<const audio::Sound> read_say(const Table& table);

    const Scenario& scenario_;
    std::vector<std::string_view> units_;
    std::map<std::string_view, std::size_t> places_;  ///< In `units_`, which is too long to search for every step.
    std::vector<Entry> entries_;
    std::map<std::filesystem::path, std::shared_ptr<const audio::Sound>> sounds_;
    Duration all_sounds_{};
    std::map<std::filesystem::path, MessageContent> files_;
    std::size_t all_files_ = 0;
};

void StepReader::allow_keys(const Table& table, Verb verb) {
    std::vector<std::string_view> keys{"at", "do", "unit"};
    const auto add = [&](auto... more) { (keys.emplace_back(more), ...); };
    if (verb == Verb::talk || verb == Verb::press) {
        add("say", "urgency", "broadcast", "group", "to");
    }
    if (verb == Verb::talk || verb == Verb::move) {
        add("for");
    }
    if (verb == Verb::move) {
        add("position");
    } else if (verb == Verb::block || verb == Verb::unblock || verb == Verb::revoke || verb == Verb::acknowledge) {
        add("other");
    } else if (verb == Verb::select || verb == Verb::rotate) {
        add("group");
    } else if (verb == Verb::call) {
        add("to");
    } else if (verb == Verb::send) {
        add("text", "status", "file", "group", "to");
    } else if (verb == Verb::cancel_send) {
        add("message");
    } else if (verb == Verb::path) {
        add("path");
    }
    table.allow(keys);
}

void StepReader::read(const Table& table) {
    if (!table.has("do")) {
        table.allow(word_list("at", "do", "unit", "for", "say", "urgency", "broadcast", "group", "to", "position",
                              "other", "text", "status", "file", "message", "path"));
        table.require("do", R"("talk")");
    }
    const auto verb = static_cast<Verb>(*table.choice("do", verbs, "step"));
    allow_keys(table, verb);
    table.require("at", R"("3s")");
    table.require("unit", R"("ada")");
    const Instant at{*table.duration("at", 0s, limit::duration)};
    if (at.time_since_epoch() > scenario_.duration) {
        table.fail("at", fmt::format("the step is at {}, after the run ends at {}; move it or lengthen 'duration'",
                                     written(at.time_since_epoch()), written(scenario_.duration)));
    }
    const std::size_t unit = read_unit(table, "unit");
    entries_.push_back({{at, unit, read_action(table, verb, unit)}, table});
    if (verb == Verb::talk) {
        table.require("for", R"("5s")");
        const Instant end = at + *table.duration("for", 1ms, limit::duration);
        entries_.push_back({{end, unit, action::Operate{command::Release{}}}, table, true});
    }
}

Action StepReader::read_action(const Table& table, Verb verb, std::size_t unit) {
    switch (verb) {
        case Verb::talk:
        case Verb::press:
            return read_press(table, unit);
        case Verb::power_off:
        case Verb::power_on:
            return action::Power{verb == Verb::power_on};
        case Verb::move:
            table.require("position", "[120, 40]");
            return action::Move{*read_position(table), table.duration("for", 0s, limit::duration).value_or(0s)};
        case Verb::block:
        case Verb::unblock:
            return action::Block{read_other(table, "other", unit), verb == Verb::block};
        case Verb::gnss_off:
        case Verb::gnss_on:
            return action::Gnss{verb == Verb::gnss_on};
        case Verb::select:
            return action::Operate{command::Select{read_own_group(table, unit)}};
        case Verb::call:
            return action::Operate{command::Call{std::string{units_[read_other(table, "to", unit)]}}};
        case Verb::revoke:
            return action::Operate{command::Revoke{std::string{units_[read_other(table, "other", unit)]}}};
        case Verb::rotate:
            return action::Operate{
                command::Rotate{table.has("group") ? std::optional{read_own_group(table, unit)} : std::nullopt}};
        case Verb::zeroise:
            return action::Operate{command::Zeroise{}};
        case Verb::send:
            return action::Operate{command::Send{read_audience(table, unit), read_content(table)}};
        case Verb::cancel_send:
            table.require("message", "1");
            return action::Operate{command::CancelSend{static_cast<int>(*table.integer("message", 1, limit::steps))}};
        case Verb::alert:
            return action::Operate{command::RaiseAlert{}};
        case Verb::cancel_alert:
            return action::Operate{command::CancelAlert{}};
        case Verb::acknowledge:
            return action::Operate{command::AcknowledgeAlert{std::string{units_[read_other(table, "other", unit)]}}};
        case Verb::path:
            if (scenario_.units[unit].wired) {
                table.fail("do", fmt::format("{} is wired, and has no other path", units_[unit]));
            }
            table.require("path", R"("network")");
            return action::Operate{command::ChoosePath{*table.choice<WorkScope>("path")}};
        case Verb::network_off:
        case Verb::network_on:
            return action::Network{verb == Verb::network_on};
        case Verb::answer:
            return action::Operate{command::Answer{}};
        case Verb::hang_up:
            return action::Operate{command::HangUp{}};
        default:
            return action::Operate{command::Release{}};
    }
}

action::Operate StepReader::read_press(const Table& table, std::size_t unit) {
    command::Press press{.urgency = table.choice<Urgency>("urgency").value_or(Urgency::normal),
                         .broadcast = table.flag("broadcast").value_or(false)};
    if (table.has("to") && press.broadcast) {
        table.fail("to", "'to' makes a private call, which has no 'broadcast'; keep one of the two");
    }
    press.audience = read_audience(table, unit);
    return {press, read_say(table)};
}

std::optional<Audience> StepReader::read_audience(const Table& table, std::size_t unit) const {
    if (table.has("to") && table.has("group")) {
        table.fail("to", "'to' makes a private call or message, which has no 'group'; keep one of the two");
    }
    if (table.has("to")) {
        return Audience{Audience::Kind::peer, std::string{units_[read_other(table, "to", unit)]}};
    }
    return table.has("group") ? std::optional{Audience{Audience::Kind::group, read_own_group(table, unit)}}
                              : std::nullopt;
}

MessageContent StepReader::read_content(const Table& table) {
    if (std::ranges::count_if(words_for<MessageContent::Kind>, [&](std::string_view key) { return table.has(key); }) !=
        1) {
        table.fail("do", R"(a 'send' takes exactly one of 'text', 'status' and 'file', such as text = "Water on")");
    }
    if (const auto status = table.choice<WorkStatus>("status")) {
        return MessageContent::of(*status);
    }
    if (const auto text = table.text("text")) {
        const auto content = text_to_send(*text);
        if (!content) {
            table.fail("text", content.reason());
        }
        return *content;
    }
    const std::filesystem::path path = table.file().parent_path() / *table.text("file");
    if (!files_.contains(path)) {
        const auto content = file_to_send(path);
        if (!content) {
            table.fail("file", fmt::format("cannot send '{}': {}{}", path.string(), content.reason(),
                                           advice_on(*table.text("file"))));
        }
        all_files_ += content->bytes->size();
        if (all_files_ > limit::all_files) {
            table.fail("file", fmt::format("the files to send come to over {} bytes; use fewer", limit::all_files));
        }
        files_[path] = *content;
    }
    return files_[path];
}

std::size_t StepReader::read_unit(const Table& table, std::string_view key) const {
    const auto found = places_.find(*table.text(key));
    return found != places_.end() ? found->second : *table.choice(key, units_, "unit");
}

std::size_t StepReader::read_other(const Table& table, std::string_view key, std::size_t unit) const {
    table.require(key, R"("ben")");
    const std::size_t other = read_unit(table, key);
    if (other == unit) {
        table.fail(key, fmt::format("'{}' is '{}', the unit itself; name another", key, units_[unit]));
    }
    return other;
}

std::string StepReader::read_own_group(const Table& table, std::size_t unit) const {
    table.require("group", R"("fire")");
    std::vector<std::string_view> own;
    for (const Affiliation& affiliation : scenario_.units[unit].groups) {
        own.emplace_back(scenario_.groups[affiliation.group].name);
    }
    return std::string{own[*table.choice("group", own, fmt::format("group of {}", units_[unit]))]};
}

std::shared_ptr<const audio::Sound> StepReader::read_say(const Table& table) {
    const auto say = table.text("say");
    if (!say) {
        return nullptr;
    }
    const std::filesystem::path path = table.file().parent_path() / *say;
    auto& known = sounds_[path];
    if (!known) {
        auto sound = audio::read_sound(path, limit::sound);
        if (!sound) {
            table.fail("say", fmt::format("cannot say '{}': {}{}", path.string(), sound.reason(), advice_on(*say)));
        }
        all_sounds_ += audio::duration_of(sound->size());
        if (all_sounds_ > limit::all_sounds) {
            table.fail("say", fmt::format("the sound files come to over {}; use fewer", written(limit::all_sounds)));
        }
        known = std::make_shared<const audio::Sound>(std::move(*sound));
    }
    return known;
}

std::vector<Step> StepReader::finish() {
    // One talk may begin at the instant at which the last ends.
    std::ranges::stable_sort(entries_, {}, [](const Entry& entry) { return std::pair{entry.step.at, !entry.implied}; });
    std::vector<Step> steps;
    std::vector<int> pressed_on_line(units_.size());
    for (Entry& entry : entries_) {
        const auto* operate = std::get_if<action::Operate>(&entry.step.action);
        const std::string_view unit = units_[entry.step.unit];
        int& line = pressed_on_line[entry.step.unit];
        if (operate != nullptr && std::holds_alternative<command::Press>(operate->command)) {
            if (line != 0) {
                entry.table.fail("at", fmt::format("{} is still pressing, from line {}; release first", unit, line));
            }
            line = entry.table.line("at");
        } else if (operate != nullptr && std::holds_alternative<command::Release>(operate->command)) {
            if (std::exchange(line, 0) == 0 && !entry.implied) {
                entry.table.fail("at", fmt::format("{} is not pressing at that time; add a 'press' before it", unit));
            }
        }
        steps.push_back(std::move(entry.step));
    }
    return steps;
}

}  // namespace

void read_steps(const Table& top, Scenario& scenario) {
    StepReader reader(scenario);
    for (const Table& table : top.tables("step", limit::steps)) {
        reader.read(table);
    }
    scenario.steps = reader.finish();
}

}  // namespace talkaround::app
