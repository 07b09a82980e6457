#pragma once

#include <string>
#include <string_view>
#include <vector>

// The text of a cell, which is valid UTF-8.
namespace talkaround::app::sheet {

std::u32string characters(std::string_view text);

/// As it looks on screen: accents composed, nothing invisible, and single plain spaces or line feeds between words.
std::string tidied(std::string_view text);

/// What is compared of a heading or a keyword: letters and digits in lower case, without anything in brackets.
/// "Call-Sign (required)" gives "callsign", and "Ch #" gives "chno".
std::string key_of(std::string_view text);

/// Whether `key` is among `keys`, which are separated by spaces. A closing * stands for anything, and # for any digits.
bool is_among(std::string_view key, std::string_view keys);

/// The tidied pieces between any of `separators`, without the empty ones.
std::vector<std::string> split(std::string_view text, std::string_view separators);

/// In quotes and cut short, for a message.
std::string shown(std::string_view text);

/// Whether a name that was decoded as Windows-1252 reads like a Western one. Most other code pages leave symbols,
/// capitals or runs of accented letters inside words.
bool looks_western(std::string_view name);

}  // namespace talkaround::app::sheet
