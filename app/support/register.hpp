#pragma once

#include <map>
#include <string>

#include <fmt/core.h>

#include "app/support/table.hpp"

namespace talkaround::app {

/// Refuses a second use of a name or an id.
class Register {
public:
    void add(const Table& table, std::string_view key, const std::string& value) {
        if (const auto [earlier, is_new] = lines_.emplace(value, table.line(key)); !is_new) {
            table.fail(key, fmt::format("the {} '{}' is already used on line {}; choose another", key, value,
                                        earlier->second));
        }
    }

private:
    std::map<std::string, int> lines_;
};

}  // namespace talkaround::app
