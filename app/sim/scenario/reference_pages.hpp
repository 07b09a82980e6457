#pragma once

#include <cstdint>
#include <string>

#include "app/support/vocabulary.hpp"

namespace talkaround::app {

enum class ReferencePage : std::uint8_t { keys, requests, events };

template <>
inline constexpr auto words_for<ReferencePage> = word_list("keys", "requests", "events");

/// In Markdown, from the declarations that the readers use. docs/reference/ has a copy of each.
std::string reference_page(ReferencePage page);

}  // namespace talkaround::app
