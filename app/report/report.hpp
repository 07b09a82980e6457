#pragma once

#include <filesystem>
#include <string>

#include "app/report/exercise_log.hpp"

namespace talkaround::app {

inline constexpr std::string_view report_file = "report.html";
inline constexpr std::string_view ics309_file = "ics309.csv";

/// The after-action report: one page that needs no other file.
std::string report_of(const ExerciseLog& log);

/// The communications log.
std::string ics309_of(const ExerciseLog& log);

/// Both, among the results of a run. Throws std::runtime_error.
void write_reports(const ExerciseLog& log, const std::filesystem::path& folder);

// Both, for keeping: each file is written whole, or stays as it was. These throw InputError.
void save_reports(const ExerciseLog& log, const std::filesystem::path& folder);

/// Gives where the log went: beside the report, under a name that was free, since the user did not choose it.
std::filesystem::path save_report_copy(const ExerciseLog& log, const std::filesystem::path& report);

}  // namespace talkaround::app
