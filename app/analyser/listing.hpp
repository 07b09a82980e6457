#pragma once

#include <string>

#include "app/analyser/counts.hpp"

// Decodes as lines of text, without their line ends.

namespace talkaround::app {

std::string table_heading();
std::string table_row(const Decode& decode);
std::string table_totals(const DecodeCounts& counts);
std::string json_line(const Decode& decode);

}  // namespace talkaround::app
