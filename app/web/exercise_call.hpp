#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace talkaround::app {

/// What `talkaround exercise` was given.
struct ExerciseCall {
    std::filesystem::path file;  ///< A scenario, or the record of an exercise. Empty for none.
    std::optional<std::filesystem::path> out;
    std::optional<std::uint64_t> seed;
    std::optional<std::uint16_t> port;
    bool open = false;
    bool paused = false;
    bool headless = false;
};

/// Until the scenario's duration is up, or it is told to end; then it writes the reports. Of a record it only writes
/// the reports. Gives whether the expectations were met. Throws std::runtime_error.
bool run_headless_host(const ExerciseCall& call);

}  // namespace talkaround::app
