#pragma once

#include <algorithm>
#include <concepts>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "app/support/vocabulary.hpp"

namespace talkaround::app {

/// Adds an argument that the help shows as `shown`. `target` is a variable, or a function that takes the text.
template <class Target>
CLI::Option* add_value(CLI::App* command, const std::string& name, const char* shown, Target&& target,
                       const std::string& help) {
    if constexpr (std::invocable<Target, std::string>) {
        return command->add_option_function<std::string>(name, std::forward<Target>(target), help)->type_name(shown);
    } else {
        return command->add_option(name, target, help)->type_name(shown);
    }
}

[[noreturn]] inline void refuse_value(std::string_view option, std::string_view found, std::string_view expected) {
    throw CLI::ValidationError(fmt::format("{} is '{}'; expected {}", option, found, expected));
}

/// The place in `words` of an option's value.
inline std::size_t choice_in(std::string_view option, std::string_view text, Words words) {
    const auto found = std::ranges::find(words, text);
    if (found == words.end()) {
        refuse_value(option, text,
                     fmt::format("{} or {}", fmt::join(words.first(words.size() - 1), ", "), words.back()));
    }
    return found - words.begin();
}

}  // namespace talkaround::app
