#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "app/report/exercise_log.hpp"

// An exercise as it is written to disk: see docs/reference/exercises.md.

namespace talkaround::app {

inline constexpr std::string_view journal_file = "exercise.jsonl";

// Without their line breaks.
std::string journal_heading(const Scenario& scenario, std::uint64_t seed);
std::string journal_line(Entry entry);

/// To the record of an exercise that has ended. Throws InputError.
void append_to_journal(const std::filesystem::path& file, Entry entry);

/// Whether a path names a journal, or the folder of one, rather than a scenario.
bool names_a_journal(const std::filesystem::path& path);
std::filesystem::path journal_in(const std::filesystem::path& path);

/// It passes over lines that are damaged. Throws InputError if the first one is, or the file cannot be read.
std::unique_ptr<ExerciseLog> read_journal(const std::filesystem::path& file);
std::unique_ptr<ExerciseLog> read_journal(const std::filesystem::path& file, std::istream& content);

}  // namespace talkaround::app
