#pragma once

#include <filesystem>

#include "app/report/exercise_log.hpp"

namespace talkaround::app {

/// Writes a scenario that plays what happened: the injects at the times that they were fired, and all that the trainer
/// and the trainees did. Their speech goes into a folder beside it. Throws std::runtime_error.
void save_as_scenario(const ExerciseLog& log, const std::filesystem::path& file);

}  // namespace talkaround::app
