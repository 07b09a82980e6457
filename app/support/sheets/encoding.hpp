#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace talkaround::app::sheet {

struct Text {
    std::string content;   ///< UTF-8 with line feeds.
    bool guessed = false;  ///< The file is not Unicode, and was taken for Windows-1252.
};

/// Throws InputError.
Text read_spreadsheet_text(const std::filesystem::path& file);

/// Whether a name that was decoded as Windows-1252 reads like a Western one. Most other code pages leave symbols,
/// capitals or runs of accented letters inside words.
bool looks_western(std::string_view name);

}  // namespace talkaround::app::sheet
