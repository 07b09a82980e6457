#include "app/fleet/fleet_text.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "app/support/error.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

char first_mark(std::string_view text, std::size_t line_start) {
    const std::size_t place = text.find_first_not_of(" \t", line_start);
    return place == std::string_view::npos ? '\n' : text[place];
}

std::size_t next_line(std::string_view text, std::size_t place) {
    const std::size_t end = text.find('\n', place);
    return end == std::string_view::npos ? text.size() : end + 1;
}

}  // namespace

FleetText::FleetText(std::filesystem::path file, std::string text)
    : file_(std::move(file)), text_(std::move(text)), top_(Table::parse(file_, text_)), plan_(read_fleet(top_)) {}

void FleetText::add(std::string_view kind, const std::vector<FleetEntry>& entries) {
    if (entries.empty()) {
        return;
    }
    const std::vector<Table> tables = headed_tables(kind);
    std::size_t place = tables.empty() ? text_.size() : start_of(tables.back().last_line() + 1);
    // Comments that follow a table with no gap are about it, unless they lead straight into the next.
    std::size_t after_comments = place;
    while (first_mark(text_, after_comments) == '#') {
        after_comments = next_line(text_, after_comments);
    }
    if (first_mark(text_, after_comments) != '[') {
        place = after_comments;
    }
    std::string added = place > 0 && text_[place - 1] != '\n' ? "\n" : "";
    for (const auto& [settings, comment] : entries) {
        added += fmt::format("\n[[{}]]\n", kind);
        if (!comment.empty()) {
            added += fmt::format("# {}\n", on_one_line(printable(comment, " ")));
        }
        for (const auto& [key, value] : settings) {
            added += fmt::format("{} = {}\n", key, value);
        }
    }
    replace(place, place, added);
}

void FleetText::remove(std::string_view kind, std::size_t place) {
    const Table table = headed_tables(kind).at(place);
    std::size_t from = start_of(table.line());
    const std::size_t to = start_of(table.last_line() + 1);
    if (std::string_view{text_}.substr(0, from).ends_with("\n\n") && first_mark(text_, to) == '\n') {
        --from;
    }
    replace(from, to, "");
}

void FleetText::renumber(std::string_view kind, std::size_t place, std::string_view key, std::string_view number) {
    const std::size_t equals = text_.find('=', start_of(headed_tables(kind).at(place).line(key)));
    const std::size_t from = text_.find_first_not_of(" \t", equals + 1);
    replace(from, std::min(text_.find_first_of(" \t#\n", from), text_.size()), number);
}

std::vector<Table> FleetText::headed_tables(std::string_view kind) const {
    if (top_.has(kind) && first_mark(text_, start_of(top_.line(kind))) != '[') {
        top_.fail(kind, fmt::format("commands cannot edit the one-line form; give each a [[{}]] heading, or make this "
                                    "change by hand; nothing was changed",
                                    kind));
    }
    return top_.tables(kind, std::numeric_limits<std::size_t>::max());
}

std::size_t FleetText::start_of(int line) const {
    std::size_t place = 0;
    for (; line > 1; --line) {
        place = next_line(text_, place);
    }
    return place;
}

void FleetText::replace(std::size_t from, std::size_t to, std::string_view with) {
    try {
        *this = FleetText(file_, fmt::format("{}{}{}", text_.substr(0, from), with, text_.substr(to)));
    } catch (const InputError& error) {
        throw InputError(file_, 0,
                         fmt::format("nothing was changed, since the result would be wrong:\n{}", error.what()));
    }
}

}  // namespace talkaround::app
