#include "app/fleet/import/values.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "app/support/sheets/cell.hpp"
#include "app/support/text.hpp"

namespace talkaround::app::sheet {
namespace {

constexpr std::size_t longest_name = 64;  // Bytes.
constexpr std::size_t longest_id = 64;
constexpr std::size_t digits_in_group = 3;

std::optional<std::uint32_t> digits(std::string_view text, int base) {
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value, base);
    return error == std::errc{} && end == text.end() ? std::optional{value} : std::nullopt;
}

std::string_view without_zero_fraction(std::string_view text) {
    const std::size_t point = text.find_last_not_of('0');
    if (point == std::string_view::npos || (text[point] != '.' && text[point] != ',')) {
        return text;
    }
    return text.size() - point - 1 == digits_in_group ? text : text.substr(0, point);
}

std::string without_grouping(std::string_view text) {
    std::string plain{text};
    const std::size_t first = text.find_first_of(",. '");
    if (first == 0 || first > digits_in_group || (text.size() - first) % (digits_in_group + 1) != 0) {
        return plain;
    }
    for (std::size_t place = first; place < text.size(); place += digits_in_group + 1) {
        if (text[place] != text[first]) {
            return plain;
        }
    }
    std::erase(plain, text[first]);
    return plain;
}

// Only where every digit is written: a spreadsheet saves 1234567 as 1.23E+06 if that is what it shows.
std::optional<std::uint32_t> scientific(std::string_view mantissa, std::string_view power) {
    const auto exponent = digits(power.substr(power.starts_with('+') ? 1 : 0), 10);
    std::string figures{mantissa};
    if (figures.find_first_of(".,") == 1) {
        figures.erase(1, 1);
    } else if (figures.size() != 1) {
        return std::nullopt;
    }
    if (!exponent || *exponent >= figures.size() ||
        figures.find_first_not_of('0', *exponent + 1) != std::string::npos) {
        return std::nullopt;
    }
    return digits(figures.substr(0, *exponent + 1), 10);
}

bool is_ascii(std::string_view text) {
    return std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; });
}

}  // namespace

std::optional<std::uint32_t> whole_number(std::string_view text) {
    // A leading apostrophe is how a spreadsheet is told to keep digits as text.
    if (text.starts_with('\'') || text.starts_with('+')) {
        text.remove_prefix(1);
    }
    if (text.starts_with("0x") || text.starts_with("0X")) {
        return digits(text.substr(2), 16);
    }
    if (const std::size_t letter = text.find_first_of("Ee"); letter != std::string_view::npos) {
        return scientific(text.substr(0, letter), text.substr(letter + 1));
    }
    const std::size_t mark = text.find_first_of(".,");
    if (mark <= digits_in_group && text.substr(mark + 1) == "000") {
        return std::nullopt;
    }
    return digits(without_grouping(without_zero_fraction(text)), 10);
}

std::string name_in(Sheet& sheet, const Cell& cell) {
    if (is_among(cell.text, "#N/A #REF! #NAME? #VALUE! #DIV/0! #NUM! #NULL! #SPILL! #ERROR! ####*")) {
        sheet.fail_expecting(cell, "a name, not a spreadsheet's error; mend the formula");
    }
    if (sheet.encoding_is_guessed() && !is_ascii(cell.text)) {
        if (!looks_western(cell.text)) {
            sheet.fail_expecting(cell, "Unicode or Windows-1252 text; save the sheet as \"CSV UTF-8\"");
        }
        sheet.note(cell.line, fmt::format("read {} as Windows-1252; if it is misspelt, save the sheet as \"CSV UTF-8\"",
                                          shown(cell.text)));
    }
    if (printable(cell.text, "") != cell.text || cell.text.find("\uFFFD") != std::string::npos) {
        sheet.fail_expecting(cell, "a name without control or damaged characters; type it again");
    }
    if (cell.text.size() > longest_name) {
        sheet.fail_expecting(cell, fmt::format("a name of at most {} bytes", longest_name));
    }
    if (std::string number = cell.text.substr(0, cell.text.size() - 2);
        cell.text.ends_with(".0") && digits(number, 10)) {
        sheet.note(cell.line, fmt::format("read {} as {}", shown(cell.text), shown(number)));
        return number;
    }
    return cell.text;
}

std::optional<std::string> sip_uri(const Sheet& sheet, const Row& row, Field field) {
    const auto cell = sheet.cell(row, field);
    if (!cell) {
        return std::nullopt;
    }
    // The scheme has no letter case (RFC 3261, 19.1.4), and address books leave it out.
    const std::size_t colon = cell->text.find(':');
    const bool bare = cell->text.find('@') < colon;
    const std::string scheme = bare ? "sip" : key_of(cell->text.substr(0, colon));
    const std::string address = bare ? cell->text : cell->text.substr(colon + 1);
    std::string uri = scheme + ":" + address;
    if ((!bare && colon == std::string::npos) || !is_among(scheme, "sip sips") || address.empty() ||
        uri.size() > longest_id || !std::ranges::all_of(uri, [](char letter) {
            return letter > ' ' && letter <= '~' && letter != '<' && letter != '>';
        })) {
        sheet.fail_expecting(
            *cell, fmt::format("a SIP URI of at most {} ASCII characters, such as sip:ada@example.org", longest_id));
    }
    return uri;
}

std::optional<bool> flag(const Sheet& sheet, const Row& row, Field field) {
    const auto cell = sheet.cell(row, field);
    if (!cell) {
        return std::nullopt;
    }
    if (const auto number = whole_number(cell->text); number && *number <= 1) {
        return *number == 1;
    }
    // A doubt such as "yes?" or "yes (from May)" must not grant a right.
    const std::string key = cell->text.find_first_of("?(") == std::string::npos ? key_of(cell->text) : "";
    // A spreadsheet writes TRUE and FALSE in its own language.
    if (is_among(key, "yes y true t x on wahr vrai verdadero vero waar ja oui sí") || is_among(cell->text, "✓ ✔ ☑")) {
        return true;
    }
    if (is_among(key, "no n false f off falsch faux falso onwaar nein non") || cell->text == "☐") {
        return false;
    }
    sheet.fail_expecting(*cell, "yes or no");
}

std::optional<std::uint32_t> integer(const Sheet& sheet, const Row& row, Field field, std::uint32_t least,
                                     std::uint32_t most) {
    const auto cell = sheet.cell(row, field);
    if (!cell) {
        return std::nullopt;
    }
    const auto number = whole_number(cell->text);
    if (!number || *number < least || *number > most) {
        sheet.fail_expecting(*cell, fmt::format("a whole number from {} to {}, in plain digits", least, most));
    }
    return number;
}

}  // namespace talkaround::app::sheet
