#include "app/sim/scenario/document.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <toml++/toml.h>

#include "app/support/files.hpp"
#include "app/support/text.hpp"
#include "app/support/toml_writer.hpp"
#include "app/support/vocabulary.hpp"

namespace talkaround::app {
namespace {

namespace fs = std::filesystem;

// Any others follow these.
constexpr auto key_order = word_list("version", "name", "duration", "fleet", "radio", "site", "network", "private",
                                     "type", "building", "wall", "cell", "at", "held", "label", "do", "group", "unit",
                                     "step", "expect", "event", "groups", "from", "to", "until");

bool names_a_file(std::string_view key) {
    return key == "say" || key == "file" || key == "image" || key == "fleet";
}

Json json_of(const toml::node& node, const fs::path& folder) {
    if (const toml::table* table = node.as_table()) {
        Json object = Json::object();
        for (const auto& [key, value] : *table) {
            object[std::string{key.str()}] =
                names_a_file(key.str()) ? Json((folder / value.value_or(std::string{})).lexically_normal().string())
                                        : json_of(value, folder);
        }
        return object;
    }
    if (const toml::array* array = node.as_array()) {
        Json list = Json::array();
        for (const toml::node& item : *array) {
            list.push_back(json_of(item, folder));
        }
        return list;
    }
    return node.is_string()    ? Json(composed(node.value_or(std::string{})))
           : node.is_boolean() ? Json(node.value_or(false))
           : node.is_integer() ? Json(node.value_or(std::int64_t{}))
                               : Json(node.value_or(0.0));
}

bool holds_tables(const Json& value) {
    return value.is_array() && !value.empty() && value.front().is_object();
}

std::string written_table(const Json& table, const fs::path& folder) {
    std::vector<std::string> keys;
    for (const auto& [key, value] : table.items()) {
        keys.push_back(key);
    }
    std::ranges::stable_sort(keys, {}, [](const std::string& key) { return std::ranges::find(key_order, key); });
    std::string values;
    std::string tables;
    for (const std::string& key : keys) {
        const Json& value = table[key];
        if (value.is_object()) {
            tables += value.empty() ? "" : fmt::format("\n[{}]\n{}", key, written_table(value, folder));
        } else if (holds_tables(value)) {
            for (const Json& item : value) {
                tables += fmt::format("\n[[{}]]\n{}", key, written_table(item, folder));
            }
        } else if (names_a_file(key) && !folder.empty()) {
            const fs::path path = fs::path{value.get<std::string>()}.lexically_proximate(folder);
            values += fmt::format("{} = {}\n", key, toml_value(path.generic_string()));
        } else if (!value.empty() || key == "scan" || key == "groups") {
            values += fmt::format("{} = {}\n", key, toml_value(value));
        }
    }
    return values + tables;
}

// With its links followed, since the system does so before it goes up a "..".
fs::path folder_of(const fs::path& file) {
    std::error_code error;
    return weakly_canonical(absolute(file, error).parent_path(), error);
}

}  // namespace

Json document_of(const fs::path& file, const std::string& text) {
    return json_of(toml::parse(text), folder_of(file));
}

std::string toml_of(const Json& document, const fs::path& folder) {
    return written_table(document, folder);
}

void save_scenario(const Json& document, const fs::path& file) {
    save_document(file, bytes_of(toml_of(document, folder_of(file))));
}

}  // namespace talkaround::app
