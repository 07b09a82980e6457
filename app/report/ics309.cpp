#include <fmt/core.h>

#include "app/report/phrases.hpp"
#include "app/report/report.hpp"
#include "app/support/text.hpp"

namespace talkaround::app {
namespace {

// A spreadsheet runs a cell that starts like a formula, and some split at a semicolon even within quotes.
std::string csv_cell(std::string_view content) {
    constexpr auto formula_starts = word_list("=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20");
    const std::string text = printable(content, " ");
    std::string cell;
    bool at_start = true;
    for (std::size_t place = 0; place < text.size(); ++place) {
        const char letter = text[place] == '\n' ? ' ' : text[place];
        if (at_start && std::ranges::any_of(formula_starts, [&](std::string_view start) {
                return std::string_view{text}.substr(place).starts_with(start);
            })) {
            cell += '\'';
        }
        cell.append(letter == '"' ? 2 : 1, letter);
        at_start = letter == ';' || (at_start && (letter == ' ' || letter == '"'));
    }
    return '"' + cell + '"';
}

std::string time_of(const ExerciseLog::Line& line) {
    const auto seconds = line.event.at.time_since_epoch() / 1s;
    return line.local_time ? date_of(*line.local_time, "%H:%M:%S")
                           : fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

}  // namespace

std::string ics309_of(const ExerciseLog& log) {
    // Without the byte-order mark, Excel takes UTF-8 for a legacy code page.
    std::string csv =
        "\uFEFFTime (24-hour),From (call sign),From (message number),To (call sign),"
        "To (message number),Message\r\n";
    csv += fmt::format(",,,,,{}\r\n", csv_cell((log.is_incident ? "INCIDENT: " : "EXERCISE: ") + log.setting().name));
    std::map<std::string, int> sent;
    std::map<std::string, int> received;
    for (const ExerciseLog::Line& line : log.lines) {
        const std::string to = addressee_of(line);
        csv += fmt::format("{},{},{},{},{},{}\r\n", time_of(line), csv_cell(line.event.unit), ++sent[line.event.unit],
                           csv_cell(to), ++received[to], csv_cell(message_of(log, line)));
    }
    if (log.presses.size() == ExerciseLog::most_presses || log.lines.size() == ExerciseLog::most_lines) {
        csv += ",,,,,The log is at its limit. Later traffic is missing.\r\n";
    }
    return csv;
}

}  // namespace talkaround::app
