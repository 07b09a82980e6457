#include "app/support/sheets/cell.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include <utf8proc.h>

#include "app/support/text.hpp"

namespace talkaround::app::sheet {
namespace {

void append(std::string& text, char32_t character) {
    std::array<std::uint8_t, 4> encoded{};
    text.append(reinterpret_cast<char*>(encoded.data()),
                utf8proc_encode_char(static_cast<std::int32_t>(character), encoded.data()));
}

bool is_line_break(char32_t character) {
    return std::u32string_view{U"\n\v\u2028\u2029"}.find(character) != std::u32string_view::npos;
}

bool is_space(char32_t character) {
    return character == '\t' || utf8proc_category(static_cast<std::int32_t>(character)) == UTF8PROC_CATEGORY_ZS;
}

// Soft hyphen, zero-width space, direction marks, word joiner, byte-order mark and DOS's end of file.
// The zero-width joiners stay, because some scripts spell with them.
bool is_invisible(char32_t character) {
    return std::u32string_view{U"\u00AD\u200B\u200E\u200F\u2060\uFEFF\x1A"}.find(character) !=
               std::u32string_view::npos ||
           (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
}

bool matches(std::string_view key, std::string_view pattern) {
    if (!pattern.ends_with('*') && !pattern.ends_with('#')) {
        return key == pattern;
    }
    const std::string_view stem = pattern.substr(0, pattern.size() - 1);
    return key.starts_with(stem) &&
           (pattern.ends_with('*') || key.find_first_not_of("0123456789", stem.size()) == std::string_view::npos);
}

}  // namespace

std::u32string characters(std::string_view text) {
    std::u32string all;
    while (!text.empty()) {
        std::int32_t character = 0;
        const auto length =
            utf8proc_iterate(reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text), &character);
        all += length > 0 ? static_cast<char32_t>(character) : U'\uFFFD';
        text.remove_prefix(std::max<std::ptrdiff_t>(length, 1));
    }
    return all;
}

std::string tidied(std::string_view text) {
    std::string tidy;
    char gap = 0;
    for (const char32_t character : characters(text)) {
        if (is_line_break(character)) {
            gap = '\n';
        } else if (is_space(character)) {
            gap = gap == 0 ? ' ' : gap;
        } else if (!is_invisible(character)) {
            if (gap != 0 && !tidy.empty()) {
                tidy += gap;
            }
            gap = 0;
            append(tidy, character);
        }
    }
    return tidy.empty() ? tidy : composed(tidy);
}

std::string key_of(std::string_view text) {
    std::string key;
    bool in_brackets = false;
    for (const char32_t character : characters(text)) {
        const auto point = static_cast<std::int32_t>(character);
        const auto category = utf8proc_category(point);
        if (character == '(' || character == ')') {
            in_brackets = character == '(';
        } else if (!in_brackets && character == '#' && !key.empty()) {
            key += "no";
        } else if (!in_brackets && category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO) {
            append(key, static_cast<char32_t>(utf8proc_tolower(point)));
        }
    }
    return key;
}

bool is_among(std::string_view key, std::string_view keys) {
    while (!keys.empty()) {
        const std::string_view pattern = keys.substr(0, keys.find(' '));
        if (matches(key, pattern)) {
            return true;
        }
        keys.remove_prefix(std::min(keys.size(), pattern.size() + 1));
    }
    return false;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    while (!text.empty()) {
        const std::string_view piece = text.substr(0, text.find_first_of(separators));
        if (std::string tidy = tidied(piece); !tidy.empty()) {
            pieces.push_back(std::move(tidy));
        }
        text.remove_prefix(std::min(text.size(), piece.size() + 1));
    }
    return pieces;
}

std::string shown(std::string_view text) {
    constexpr std::size_t longest = 70;
    const std::u32string all = characters(text);
    std::string start;
    for (const char32_t character : all.substr(0, longest)) {
        append(start, character);
    }
    return "'" + on_one_line(start) + (all.size() > longest ? "...'" : "'");
}

bool looks_western(std::string_view name) {
    constexpr std::u32string_view punctuation = U"‘’“”–—«»°·";
    constexpr int longest_run = 2;
    int run = 0;
    bool after_lower_case = false;
    for (const char32_t character : characters(name)) {
        const auto category = utf8proc_category(static_cast<std::int32_t>(character));
        const bool foreign = character >= 0x80 && punctuation.find(character) == std::u32string_view::npos;
        const bool letter = category == UTF8PROC_CATEGORY_LL || category == UTF8PROC_CATEGORY_LO ||
                            (category == UTF8PROC_CATEGORY_LU && !after_lower_case);
        run = foreign ? run + 1 : 0;
        if (foreign && (!letter || run > longest_run)) {
            return false;
        }
        after_lower_case = category == UTF8PROC_CATEGORY_LL && character != U'ß';
    }
    return true;
}

}  // namespace talkaround::app::sheet
