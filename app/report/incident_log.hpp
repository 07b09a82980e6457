#pragma once

#include <functional>

#include "app/report/exercise_log.hpp"
#include "core/history_entry.hpp"

namespace talkaround::app {

/// What the radio of `owner` has kept since its incident clock was last started, or all of it, as a log from which the
/// report and the ICS 309 can be made. `speech_of` gives an entry's file, or null. Throws std::runtime_error if there
/// is nothing.
ExerciseLog incident_log(const std::string& owner, std::vector<HistoryEntry> history, std::chrono::seconds utc_offset,
                         const std::function<RecordedSpeech(std::uint64_t)>& speech_of);

}  // namespace talkaround::app
