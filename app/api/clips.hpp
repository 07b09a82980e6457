#pragma once

#include <memory>
#include <string_view>

#include "app/support/vocabulary.hpp"
#include "audio/format.hpp"

// Synthetic speech that is built into the program. Scenarios name it, so a clip is never renamed or removed.

namespace talkaround::app {

Words clip_names();

/// For one of those names.
std::string_view words_of_clip(std::string_view name);
std::shared_ptr<const audio::Sound> built_in_clip(std::string_view name);

}  // namespace talkaround::app
