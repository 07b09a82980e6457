#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "app/sim/scenario/scenario.hpp"

namespace talkaround::app {

struct SuiteEntry {
    Scenario scenario;
    std::string label;  ///< Made from the file's name; fit for a folder's, and unlike any other entry's.
};

/// Reads files, and the .toml files in and below folders, each once.
/// Throws std::runtime_error with a line for each file that is wrong.
std::vector<SuiteEntry> read_suite(std::span<const std::filesystem::path> paths, std::optional<radio::Access> access);

}  // namespace talkaround::app
