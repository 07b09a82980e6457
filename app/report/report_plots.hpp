#pragma once

#include <span>
#include <string>

#include "app/report/exercise_log.hpp"

// The report's pictures, as SVG.

namespace talkaround::app {

/// Of the presses, the report lists this many one by one.
inline constexpr std::size_t most_reported_presses = 2000;

/// The timeline shows this many units: those that pressed most often.
inline constexpr std::size_t most_lanes = 40;

/// Strips of lanes, one under another. A burst is a link to "#pN", for the press at place N.
std::string timeline_plot(const ExerciseLog& log);

struct Delay {
    Instant at;
    Duration length{};
    std::string_view unit;
};

/// Plots delays over the time of the exercise, against a target.
std::string delay_plot(std::string_view title, std::span<const Delay> delays, Duration target, Instant end);

}  // namespace talkaround::app
