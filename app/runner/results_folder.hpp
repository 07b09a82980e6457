#pragma once

#include <filesystem>

#include "app/support/output_file.hpp"

namespace talkaround::app {

/// Keeps a list, in a folder of results, of the files that are ours, so that the next run removes those and no others.
class ResultsFolder {
public:
    /// Makes the folder, and removes what the last run wrote there. Throws std::runtime_error.
    explicit ResultsFolder(const std::filesystem::path& folder);

    /// Before the file is written, so that a run which is cut short leaves nothing unlisted.
    void claim(const std::filesystem::path& relative);
    void close() { list_.close(); }

private:
    OutputFile list_;
};

}  // namespace talkaround::app
