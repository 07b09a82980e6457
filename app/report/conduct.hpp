#pragma once

#include <string>
#include <vector>

#include "app/report/exercise_log.hpp"

namespace talkaround::app {

/// Things that asked for a reply, and how long each reply took.
struct Replies {
    int asked = 0;
    std::vector<Duration> times;
};

/// What the person in one seat did. docs/reference/exercises.md defines each figure.
struct Conduct {
    std::string unit;
    std::string trainee;  ///< "Trainee" for one who gave no name, and empty if the script played the seat throughout.
    Replies alerts;
    Replies calls;
    Replies roll_calls;
    int talked_over = 0;
    std::vector<Duration> bursts;
};

/// For each seat, and each who had it.
std::vector<Conduct> conduct_in(const ExerciseLog& log);

}  // namespace talkaround::app
