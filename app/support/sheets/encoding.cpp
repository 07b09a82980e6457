#include "app/support/sheets/encoding.hpp"

#include <memory>

#include <iconv.h>
#include <utf8proc.h>

#include "app/support/error.hpp"
#include "app/support/sheets/cell.hpp"
#include "app/support/text.hpp"

namespace talkaround::app::sheet {
namespace {

// Excel may pad a row to all of its 16,384 columns.
constexpr std::size_t longest_line = 100'000;

bool is_workbook(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0") || bytes.starts_with("%PDF");
}

bool is_unicode(std::string_view bytes) {
    const bool marked =
        bytes.starts_with("\xEF\xBB\xBF") || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
    const bool wide = bytes.find('\0') != std::string_view::npos;
    return marked || wide ||
           utf8proc_decompose(reinterpret_cast<const std::uint8_t*>(bytes.data()), std::ssize(bytes), nullptr, 0,
                              utf8proc_option_t{}) >= 0;
}

// Stops at a byte that Windows-1252 lacks and passes the rest on, so that `decoded` names its line.
std::string from_windows_1252(std::string bytes) {
    iconv_t opened = iconv_open("UTF-8", "WINDOWS-1252");
    if (reinterpret_cast<std::intptr_t>(opened) == -1) {
        return bytes;
    }
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text(3 * bytes.size(), '\0');
    char* from = bytes.data();
    char* to = text.data();
    std::size_t left = bytes.size();
    std::size_t room = text.size();
    iconv(converter.get(), &from, &left, &to, &room);
    text.resize(text.size() - room);
    return text.append(from, left);
}

}  // namespace

Text read_spreadsheet_text(const std::filesystem::path& file) {
    const std::string bytes = read_bytes(file);
    if (is_workbook(bytes)) {
        throw InputError(file, 0, "is a workbook or a document, not CSV; save the sheet as \"CSV UTF-8\"");
    }
    if (is_unicode(bytes)) {
        return {decoded(file, bytes, longest_line)};
    }
    return {decoded(file, from_windows_1252(bytes), longest_line), true};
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
