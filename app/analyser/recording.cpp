#include "app/analyser/recording.hpp"

#include <algorithm>
#include <array>
#include <string>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/support/error.hpp"

namespace talkaround::app {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

constexpr std::string_view meta_extension = ".sigmf-meta";
constexpr std::string_view data_extension = ".sigmf-data";

bool is_present(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

fs::path with(fs::path base, std::string_view extension) {
    return base += extension;
}

json parse_json(const fs::path& file) {
    // Programs write metadata, often on one line.
    const std::string text = read_text(file, largest_text_file);
    if (json_containers(text) > most_json_containers) {
        throw InputError(file, 0, fmt::format("is over the limit of {} arrays and objects", most_json_containers));
    }
    try {
        return json::parse(text);
    } catch (const json::parse_error& error) {
        const std::string_view before = std::string_view{text}.substr(0, error.byte - 1);
        const std::string_view rest = std::string_view{text}.substr(before.size(), 20);
        const std::string found = rest.empty() ? "its end" : fmt::format("'{}'", rest.substr(0, rest.find('\n')));
        throw InputError(
            file, static_cast<int>(std::ranges::count(before, '\n')) + 1,
            fmt::format("stops being JSON at {}; expected SigMF metadata, with no comments, NaN or trailing commas",
                        found));
    } catch (const json::out_of_range&) {
        throw InputError(file, 0, "holds a number that is too large");
    }
}

/// The fields of one object in a metadata file.
struct Fields {
    const fs::path& file;
    const json& object;

    [[noreturn]] void refuse(const char* key, std::string_view expected) const {
        constexpr std::size_t longest_quote = 60;
        const auto value = object.find(key);
        const std::string found = value == object.end()    ? "missing"
                                  : value->is_structured() ? fmt::format("an {}", value->type_name())
                                                           : value->dump().substr(0, longest_quote);
        throw InputError(file, 0, fmt::format("\"{}\" is {}; expected {}", key, found, expected));
    }

    /// Null if it is missing.
    const json& operator[](const char* key) const {
        static const json missing;
        return object.contains(key) ? object.at(key) : missing;
    }

    std::uint64_t count(const char* key, std::uint64_t otherwise) const {
        const json& value = (*this)[key];
        if (!value.is_null() && !value.is_number_unsigned()) {
            refuse(key, "a whole number");
        }
        return value.is_null() ? otherwise : value.get<std::uint64_t>();
    }
};

SampleFormat format_in(const Fields& global) {
    const json& name = global["core:datatype"];
    const auto format = name.is_string() ? parse_sample_format(name.get<std::string>()) : std::nullopt;
    if (!format) {
        global.refuse("core:datatype", sample_formats_text);
    }
    return *format;
}

double rate_in(const Fields& global) {
    const json& rate = global["core:sample_rate"];
    if (!rate.is_number() || !is_usable_rate(rate.get<double>())) {
        global.refuse("core:sample_rate",
                      fmt::format("an unquoted number of {}, or the option --rate", usable_rates_text));
    }
    return rate.get<double>();
}

// Metadata can describe a file of another name beside it.
fs::path samples_in(const Fields& global, const fs::path& base) {
    const json& name = global["core:dataset"];
    if (name.is_null()) {
        return with(base, data_extension);
    }
    if (!name.is_string() || fs::path(name.get<std::string>()).has_parent_path()) {
        global.refuse("core:dataset", "the name of a file in the same folder");
    }
    return base.parent_path() / name.get<std::string>();
}

std::vector<Recording::Header> headers_in(const Fields& top) {
    const json& captures = top["captures"];
    if (!captures.is_null() && !captures.is_array()) {
        top.refuse("captures", "an array");
    }
    std::vector<Recording::Header> headers;
    for (const json& entry : captures) {
        const Fields capture{top.file, entry};
        if (const std::uint64_t bytes = capture.count("core:header_bytes", 0); bytes > 0) {
            headers.push_back({capture.count("core:sample_start", 0), bytes});
        }
    }
    std::ranges::stable_sort(headers, {}, &Recording::Header::sample);
    return headers;
}

Recording read_metadata(const fs::path& base, std::optional<double> rate, std::optional<SampleFormat> format) {
    const fs::path file = with(base, meta_extension);
    const json document = parse_json(file);
    const Fields top{file, document};
    if (!top["global"].is_object()) {
        top.refuse("global", "the object with which SigMF metadata begins");
    }
    const Fields global{file, top["global"]};
    if (global.count("core:num_channels", 1) != 1) {
        global.refuse("core:num_channels", "1");
    }
    return {.samples = samples_in(global, base),
            .format = format ? *format : format_in(global),
            .rate = rate ? *rate : rate_in(global),
            .headers = headers_in(top)};
}

}  // namespace

std::optional<SampleFormat> parse_sample_format(std::string_view name) {
    constexpr std::array<std::string_view, 4> names{"cf32_le", "ci16_le", "ci8", "cu8"};
    const auto index = std::ranges::find(names, name) - names.begin();
    return index < std::ssize(names) ? std::optional{static_cast<SampleFormat>(index)} : std::nullopt;
}

Recording describe_recording(const fs::path& path, std::optional<double> rate, std::optional<SampleFormat> format) {
    const bool is_meta = path.extension() == meta_extension;
    const bool is_data = path.extension() == data_extension;
    const fs::path base = is_meta || is_data ? fs::path(path).replace_extension() : path;
    const bool given_as_raw = rate && format && !is_meta && !is_data && is_present(path);
    if (is_meta || (!given_as_raw && is_present(with(base, meta_extension)))) {
        return read_metadata(base, rate, format);
    }
    if (!is_present(path)) {
        throw InputError(path, 0, "does not exist; expected a SigMF recording or a file of raw samples");
    }
    if (path.extension() == ".sigmf") {
        throw InputError(path, 0, "is a SigMF archive; unpack it with tar, and name the .sigmf-meta file in it");
    }
    if (!rate || !format) {
        throw InputError(path, 0,
                         fmt::format("has no {} beside it; for raw samples give both --rate and --format",
                                     with(base, meta_extension).filename().string()));
    }
    return {path, *format, *rate};
}

}  // namespace talkaround::app
