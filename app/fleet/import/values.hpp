#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "app/support/sheets/sheet.hpp"

// What a cell means. Each gives nothing for a blank cell, and throws InputError for a wrong one.
namespace talkaround::app::sheet {

/// Of a member, a group or a type. Notes a spelling that rests on a guess.
std::string name_in(Sheet& sheet, const Cell& cell);

std::optional<std::string> sip_uri(const Sheet& sheet, const Row& row, Field field);
std::optional<bool> flag(const Sheet& sheet, const Row& row, Field field);
std::optional<std::uint32_t> integer(const Sheet& sheet, const Row& row, Field field, std::uint32_t least,
                                     std::uint32_t most);

/// Reads 1200, 1200.0, 1200,00, 1,200, 1 200, 1.200E+03 and 0x4B0. Not 1.000, which is 1 or 1000.
std::optional<std::uint32_t> whole_number(std::string_view text);

}  // namespace talkaround::app::sheet
