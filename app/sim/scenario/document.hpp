#pragma once

#include <filesystem>
#include <string>

#include "app/support/json.hpp"

// A scenario file as a value that a program can change. Its paths are absolute, so it can be saved anywhere.

namespace talkaround::app {

/// Of a scenario that has been read without complaint, and is or is to be in `file`.
Json document_of(const std::filesystem::path& file, const std::string& text);

/// Its paths are from `folder`, or absolute if that is empty.
std::string toml_of(const Json& document, const std::filesystem::path& folder = {});

/// Atomically. Throws InputError.
void save_scenario(const Json& document, const std::filesystem::path& file);

}  // namespace talkaround::app
