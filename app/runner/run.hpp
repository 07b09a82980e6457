#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "app/report/check.hpp"
#include "app/report/figures.hpp"
#include "app/sim/exercise.hpp"

namespace talkaround::app {

inline constexpr std::string_view junit_file = "junit.xml";
inline constexpr std::string_view summary_file = "summary.json";

/// One scenario on one seed.
struct Run {
    const Scenario* scenario = nullptr;
    std::uint64_t seed = 1;
    std::string label;                            ///< The scenario's, unique among those that run together.
    std::string command;                          ///< For a shell, to repeat the run.
    std::optional<std::filesystem::path> folder;  ///< Nothing is written if none.
    bool capture = false;
};

struct RunResult {
    Run run;
    std::vector<Check> checks;  ///< The expectations, then the invariants.
    Figures figures;
    std::vector<UnitCounters> counters;  ///< In the order of the scenario's units.

    std::size_t failures() const;
    bool passed() const { return failures() == 0; }
};

/// Told of each further stretch of virtual time that has been played. It may throw, to abandon the run.
using OnProgress = std::function<void(Duration)>;

/// Plays, checks, and writes the run's files. Throws std::runtime_error if it cannot write.
RunResult play(const Run& run, const OnProgress& on_progress = [](Duration) {});

/// What play() writes, relative to the run's folder.
std::vector<std::filesystem::path> files_of(const Run& run);

}  // namespace talkaround::app
