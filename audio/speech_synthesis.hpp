#pragma once

#include <memory>
#include <string>

#include "audio/format.hpp"

namespace talkaround::audio {

/// A few words in an English voice, which passes over letters that English lacks. It takes some milliseconds, so it is
/// not for a radio's own thread.
std::shared_ptr<const Sound> synthesise(const std::string& text);

}  // namespace talkaround::audio
