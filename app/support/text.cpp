#include "app/support/text.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/core.h>
#include <utf8proc.h>

#include "app/support/error.hpp"

namespace talkaround::app {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::string_view name;
    std::string_view mark;
    std::size_t unit = 1;
    bool big_endian = false;
};

// UTF-32's mark begins like UTF-16's, so it comes first.
constexpr std::array encodings{
    Encoding{"UTF-32", "\xFF\xFE\0\0"sv, 4, false}, Encoding{"UTF-32", "\0\0\xFE\xFF"sv, 4, true},
    Encoding{"UTF-16", "\xFF\xFE", 2, false},       Encoding{"UTF-16", "\xFE\xFF", 2, true},
    Encoding{"UTF-8", "\xEF\xBB\xBF", 1, false},
};

Encoding detect(std::string_view bytes) {
    for (const Encoding& encoding : encodings) {
        if (bytes.starts_with(encoding.mark)) {
            return encoding;
        }
    }
    // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII in any file of ours.
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
        return {"UTF-16", "", 2, bytes[0] == 0};
    }
    return {"UTF-8", "", 1, false};
}

std::int32_t take_unit(std::string_view& bytes, const Encoding& encoding) {
    if (bytes.size() < encoding.unit) {
        return -1;
    }
    std::uint32_t value = 0;
    for (std::size_t place = 0; place < encoding.unit; ++place) {
        value =
            value << 8U | static_cast<unsigned char>(bytes[encoding.big_endian ? place : encoding.unit - 1 - place]);
    }
    bytes.remove_prefix(encoding.unit);
    return static_cast<std::int32_t>(value);
}

// Gives something that is not a valid code point if the bytes are wrong.
std::int32_t take_character(std::string_view& bytes, const Encoding& encoding) {
    if (encoding.unit == 1) {
        std::int32_t character = -1;
        const auto length =
            utf8proc_iterate(reinterpret_cast<const std::uint8_t*>(bytes.data()), std::ssize(bytes), &character);
        bytes.remove_prefix(std::max<std::ptrdiff_t>(length, 0));
        return character;
    }
    const std::int32_t first = take_unit(bytes, encoding);
    if (encoding.unit == 4 || (first & ~0x3FF) != 0xD800) {
        return first;
    }
    const std::int32_t second = take_unit(bytes, encoding);
    return (second & ~0x3FF) == 0xDC00 ? 0x10000 + ((first & 0x3FF) << 10 | (second & 0x3FF)) : -1;
}

std::string mapped(std::string_view text, int options) {
    std::uint8_t* result = nullptr;
    const auto length = utf8proc_map(reinterpret_cast<const std::uint8_t*>(text.data()), std::ssize(text), &result,
                                     static_cast<utf8proc_option_t>(options));
    const std::unique_ptr<std::uint8_t, void (*)(void*)> owner(result, std::free);
    return length < 0 ? std::string{text} : std::string(reinterpret_cast<char*>(result), length);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file) {
    const auto fail = [&] { return InputError(file, 0, "cannot be read: " + std::generic_category().message(errno)); };
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
    if (!stream) {
        throw fail();
    }
    std::string bytes;
    std::array<char, 65536> piece{};
    while (const std::size_t count = std::fread(piece.data(), 1, piece.size(), stream.get())) {
        bytes.append(piece.data(), count);
        if (bytes.size() > largest_text_file) {
            throw InputError(file, 0, fmt::format("is over the limit of {} MB", largest_text_file / 1'000'000));
        }
    }
    if (std::ferror(stream.get()) != 0) {
        throw fail();
    }
    return bytes;
}

std::string read_text(const std::filesystem::path& file, std::size_t longest_line) {
    return decoded(file, read_bytes(file), longest_line);
}

std::string decoded(const std::filesystem::path& file, std::string_view bytes, std::size_t longest_line) {
    const Encoding encoding = detect(bytes);
    std::string text;
    int line = 1;
    std::size_t line_start = 0;
    bool after_return = false;
    for (auto rest = bytes.substr(encoding.mark.size()); !rest.empty();) {
        const std::int32_t character = take_character(rest, encoding);
        if (character <= 0 || !utf8proc_codepoint_valid(character)) {
            throw InputError(file, line,
                             fmt::format("found bytes that are not {} text; save the file as UTF-8", encoding.name));
        }
        if (character == '\r' || (character == '\n' && !after_return)) {
            text += '\n';
            ++line;
            line_start = text.size();
        } else if (character != '\n') {
            std::array<std::uint8_t, 4> encoded{};
            text.append(reinterpret_cast<char*>(encoded.data()), utf8proc_encode_char(character, encoded.data()));
        }
        after_return = character == '\r';
        if (text.size() - line_start > longest_line) {
            throw InputError(file, line, fmt::format("the line is over the limit of {} bytes; split it", longest_line));
        }
    }
    return text;
}

std::string composed(std::string_view text) {
    return mapped(text, UTF8PROC_COMPOSE);
}

std::string case_folded(std::string_view text) {
    return mapped(text, UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD);
}

std::string printable(std::string_view text, std::string_view replacement) {
    std::string out;
    while (!text.empty()) {
        const std::string_view before = text;
        const std::int32_t character = take_character(text, {});
        if (character < 0) {
            text.remove_prefix(1);
        }
        const bool fit = character >= 0 && character != 0xFFFE && character != 0xFFFF &&
                         (character == '\n' || utf8proc_category(character) != UTF8PROC_CATEGORY_CC);
        out += fit ? before.substr(0, before.size() - text.size()) : replacement;
    }
    return out;
}

std::string on_one_line(std::string text) {
    std::ranges::replace(text, '\n', ' ');
    return text;
}

std::string escaped(std::string_view text) {
    constexpr std::string_view special = "&<>\"";
    constexpr std::array<std::string_view, 4> entities{"&amp;", "&lt;", "&gt;", "&quot;"};
    std::string out;
    for (const char letter : printable(text)) {
        const std::size_t place = special.find(letter);
        out += place == std::string_view::npos ? std::string_view{&letter, 1} : entities.at(place);
    }
    return out;
}

std::string percent_encoded(std::string_view text, bool (*keep)(unsigned char)) {
    std::string encoded;
    for (const char letter : text) {
        const auto byte = static_cast<unsigned char>(letter);
        encoded += keep(byte) ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return encoded;
}

std::size_t json_containers(std::string_view text) {
    std::size_t count = 0;
    bool quoted = false;
    for (std::size_t place = 0; place < text.size(); place += text[place] == '\\' ? 2 : 1) {
        quoted = quoted != (text[place] == '"');
        count += !quoted && (text[place] == '[' || text[place] == '{') ? 1 : 0;
    }
    return count;
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string file_name_for(std::string_view name) {
    const std::string encoded = percent_encoded(name, [](unsigned char byte) {
        return byte >= ' ' && R"(%/\:*?"<>|)"sv.find(static_cast<char>(byte)) == std::string_view::npos;
    });
    return encoded.starts_with('.') ? "%2E" + encoded.substr(1) : encoded;
}

}  // namespace talkaround::app
